using Microsoft.Extensions.Logging;
using Plastic.Abstractions;
using Plastic.Bridge.Adapters;
using Plastic.Bridge.Bodies;
using Plastic.Extensibility;
using Plastic.LegacyApi;

namespace Plastic.Bridge;

/// <summary>
/// Turns the old API's calls into Plastic's conduits and advice. Any number of these may act on one class, beside new
/// workers.
/// </summary>
public sealed class BridgeClassTransformation : IClassTransformation
{
    private readonly IPlasticClass _class;
    private readonly ITransformationSupport _support;
    private readonly IMutableComponentModel _model;
    private readonly SharedClassState _shared;
    private readonly LegacyClass _members;

    /// <summary>Wraps what a new worker is given.</summary>
    public BridgeClassTransformation(
        IPlasticClass plasticClass,
        ITransformationSupport support,
        IMutableComponentModel model
    )
    {
        ArgumentNullException.ThrowIfNull(plasticClass);
        ArgumentNullException.ThrowIfNull(support);
        ArgumentNullException.ThrowIfNull(model);
        _class = plasticClass;
        _support = support;
        _model = model;
        _shared = SharedClassState.Of(plasticClass);
        _members = LegacyClass.Of(plasticClass, support, LegacyOptions.None);
    }

    /// <summary>The behaviour that the worker expects.</summary>
    /// <exception cref="ArgumentException">The options name more than one dialect.</exception>
    public LegacyOptions Options
    {
        get;
        init
        {
            field = value;
            _members = LegacyClass.Of(_class, _support, value);
            if (Dialect.IsLoadedEarly)
            {
                (_support as IAdapterSupport)?.MarkLoadedEarly();
            }
        }
    }

    /// <inheritdoc />
    public string ClassName => _class.ClassName;

    /// <inheritdoc />
    public ILogger Logger => _model.Logger;

    /// <inheritdoc />
    public ILogger Log => Logger;

    /// <inheritdoc />
    public bool IsRootTransformation => _support.IsRootTransformation;

    /// <inheritdoc />
    public string ResourcesFieldName => _support.ResourcesFieldName;

    private Dialect Dialect => _members.Dialect;

    private FieldQueries Fields => _members.Fields;

    /// <inheritdoc />
    public T? GetAnnotation<T>()
        where T : Attribute => _class.GetAttribute<T>();

    /// <inheritdoc />
    public Type ToClass(string type) => _support.ToClass(_members.TypeName(type));

    /// <inheritdoc />
    public string NewMemberName(string suggested) => _class.ReserveName(suggested);

    /// <inheritdoc />
    public string NewMemberName(string prefix, string baseName) => NewMemberName($"{prefix}_{baseName}");

    /// <inheritdoc />
    public IReadOnlyList<string> FindFields(Func<string, string, bool> filter)
    {
        ArgumentNullException.ThrowIfNull(filter);
        var fields = Fields.Private(Dialect.FindsClaimedFields).Select(_members.Wrap);
        return [.. fields.Where(field => filter(field.Name, field.Type)).Select(field => field.Name)];
    }

    /// <inheritdoc />
    public IReadOnlyList<string> FindFieldsOfType(string type)
    {
        var wanted = _members.TryResolve(_members.TypeName(type));
        var fields = Fields.Private(claimedToo: false);
        return [.. fields.Where(field => field.TypeName == wanted).Select(field => field.Name)];
    }

    /// <inheritdoc />
    public IReadOnlyList<string> FindFieldsWithAnnotation<T>()
        where T : Attribute => [.. Fields.Annotated<T>(Dialect.FindsClaimedFields).Select(field => field.Name)];

    /// <inheritdoc />
    public IReadOnlyList<string> FindUnclaimedFields() =>
        [.. Fields.Instance(claimedToo: false).Select(field => field.Name)];

    /// <inheritdoc />
    public IReadOnlyList<ITransformField> MatchFields(Func<ITransformField, bool> predicate) =>
        [.. Fields.Instance(Dialect.MatchesClaimedFields).Select(_members.Wrap).Where(predicate)];

    /// <inheritdoc />
    public IReadOnlyList<ITransformField> MatchFieldsWithAnnotation<T>()
        where T : Attribute => [.. Fields.Annotated<T>(claimedToo: true).Select(_members.Wrap)];

    /// <inheritdoc />
    public IReadOnlyList<ITransformField> MatchUnclaimedFields() =>
        [.. Fields.UnclaimedWithStatic().Select(_members.Wrap).Order()];

    /// <inheritdoc />
    public ITransformField GetField(string fieldName) => _members.Wrap(_members.Field(fieldName));

    /// <inheritdoc />
    public string GetFieldType(string fieldName) => GetField(fieldName).Type;

    /// <inheritdoc />
    public Modifiers GetFieldModifiers(string fieldName) => GetField(fieldName).Modifiers;

    /// <inheritdoc />
    public T? GetFieldAnnotation<T>(string fieldName)
        where T : Attribute => GetField(fieldName).GetAnnotation<T>();

    /// <inheritdoc />
    public bool IsField(string fieldName) =>
        _members.FindField(fieldName) is { } field && FieldQueries.IsPrivateInstance(field) && Fields.IsOffered(field);

    /// <inheritdoc />
    public void ClaimField(string fieldName, object tag) => GetField(fieldName).Claim(tag);

    /// <inheritdoc />
    public string AddField(Modifiers modifiers, string type, string suggestedName) =>
        CreateField(modifiers, type, suggestedName).Name;

    /// <inheritdoc />
    public ITransformField CreateField(Modifiers modifiers, string type, string suggestedName)
    {
        var typeName = _members.TypeName(type);
        if (modifiers == Modifiers.Private)
        {
            return _members.Wrap(_class.IntroduceField(typeName, suggestedName));
        }

        return _members.Wrap(_class.IntroduceField(typeName, suggestedName, modifiers));
    }

    /// <inheritdoc />
    public string AddInjectedField(Type type, string suggestedName, object value) =>
        _shared.InjectedField(type, suggestedName, value);

    /// <inheritdoc />
    public ITransformField AddIndirectInjectedField<T>(
        Type type,
        string suggestedName,
        IComponentValueProvider<T> provider
    )
    {
        ArgumentNullException.ThrowIfNull(type);
        ArgumentNullException.ThrowIfNull(provider);
        var field = _members.Wrap(_class.IntroduceField(type, suggestedName, Modifiers.Protected));
        field.InjectIndirect(provider);
        return field;
    }

    /// <inheritdoc />
    public void InjectField(string fieldName, object value) => GetField(fieldName).Inject(value);

    /// <inheritdoc />
    public void MakeReadOnly(string fieldName) => _members.Field(fieldName).MakeReadOnly();

    /// <inheritdoc />
    public void ReplaceReadAccess(string fieldName, string methodName)
    {
        var field = _members.Field(fieldName);
        field.ReplaceReads(NameOfAccessMethod(methodName, []));
    }

    /// <inheritdoc />
    public void ReplaceWriteAccess(string fieldName, string methodName)
    {
        var field = _members.Field(fieldName);
        field.ReplaceWrites(NameOfAccessMethod(methodName, [field.TypeName]));
    }

    /// <inheritdoc />
    public void RemoveField(string fieldName) => _members.Field(fieldName).Remove();

    /// <inheritdoc />
    public IReadOnlyList<TransformMethodSignature> FindMethods(Func<TransformMethodSignature, bool> filter) =>
        [.. _members.Methods().Select(method => method.Signature).Where(filter)];

    /// <inheritdoc />
    public IReadOnlyList<TransformMethodSignature> FindMethodsWithAnnotation<T>()
        where T : Attribute => [.. MatchMethodsWithAnnotation<T>().Select(method => method.Signature)];

    /// <inheritdoc />
    public IReadOnlyList<ITransformMethod> MatchMethods(Func<ITransformMethod, bool> predicate) =>
        [.. _members.Methods().Where(predicate)];

    /// <inheritdoc />
    public IReadOnlyList<ITransformMethod> MatchMethodsWithAnnotation<T>()
        where T : Attribute => _members.Methods(method => method.WithoutPropertyAttributes().HasAttribute<T>());

    /// <inheritdoc />
    public T? GetMethodAnnotation<T>(TransformMethodSignature signature)
        where T : Attribute => _members.Declared(signature).WithoutPropertyAttributes().GetAttribute<T>();

    /// <inheritdoc />
    public bool IsDeclaredMethod(TransformMethodSignature signature) => _members.Find(signature) is not null;

    /// <inheritdoc />
    public bool IsMethodOverride(TransformMethodSignature signature) => _members.Declared(signature).IsOverride;

    /// <inheritdoc />
    public string GetMethodIdentifier(TransformMethodSignature signature) =>
        _members.Wrap(_members.Declared(signature)).MethodIdentifier;

    /// <inheritdoc />
    public ITransformMethod GetOrCreateMethod(TransformMethodSignature signature) =>
        _members.Wrap(_members.Introduce(signature));

    /// <inheritdoc />
    public void AddImplementedInterface(Type interfaceType)
    {
        ArgumentNullException.ThrowIfNull(interfaceType);
        _members.JavaNames.Connect(_class.IntroduceInterface(interfaceType));
    }

    /// <inheritdoc />
    public void AddMethod(TransformMethodSignature signature, string? methodBody) =>
        _shared.SeeingRawFields.Add(Implement(signature, methodBody, intercepts: false));

    /// <inheritdoc />
    public void AddTransformedMethod(TransformMethodSignature signature, string? methodBody)
    {
        if (IsDeclaredMethod(signature))
        {
            throw new ArgumentException(
                $"{ClassName} has the method {signature.MediumDescription} already. "
                    + "Use AddMethod or ReplaceMethod to replace it.",
                nameof(signature)
            );
        }

        Implement(signature, methodBody, intercepts: true);
    }

    /// <inheritdoc />
    public void ReplaceMethod(TransformMethodSignature signature, string newMethodName, string methodBody)
    {
        var body = Source(signature, SourceRole.Implementation, methodBody, intercepts: false);
        var method = _members.Extendable(signature);
        var moved = method.MoveImplementation(newMethodName);
        if (_shared.SeeingRawFields.Contains(method))
        {
            _shared.SeeingRawFields.Add(moved);
        }

        method.AddSource(body);
    }

    /// <inheritdoc />
    public void ExtendMethod(TransformMethodSignature signature, string methodBody) =>
        Extend(signature, SourceRole.After, methodBody, mayIntercept: false);

    /// <inheritdoc />
    public void ExtendExistingMethod(TransformMethodSignature signature, string methodBody) =>
        Extend(signature, SourceRole.After, methodBody, mayIntercept: true);

    /// <inheritdoc />
    public void PrefixMethod(TransformMethodSignature signature, string methodBody) =>
        Extend(signature, SourceRole.Before, methodBody, mayIntercept: true);

    /// <inheritdoc />
    public void AddCatch(TransformMethodSignature signature, string exceptionType, string body)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(exceptionType);
        Extend(signature, SourceRole.Catch, body, mayIntercept: true, exceptionType);
    }

    /// <inheritdoc />
    public void ExtendConstructor(string statement) =>
        _class.AddSource(Source(null, SourceRole.Construction, statement, intercepts: false));

    /// <inheritdoc />
    public void Advise(TransformMethodSignature signature, IComponentMethodAdvice advice)
    {
        ArgumentNullException.ThrowIfNull(advice);
        _members.Wrap(_members.Extendable(signature)).AddAdvice(advice);
    }

    /// <inheritdoc />
    public void AddComponentEventHandler(
        string eventType,
        int minContextValues,
        string methodDescription,
        IComponentEventHandler handler
    )
    {
        ArgumentNullException.ThrowIfNull(handler);
        if (!Dialect.HandlersAreAdvice)
        {
            _support.AddEventHandler(eventType, minContextValues, methodDescription, handler.HandleEvent);
            return;
        }

        ArgumentNullException.ThrowIfNull(methodDescription);
        ArgumentOutOfRangeException.ThrowIfNegative(minContextValues);
        _model.AddEventHandler(eventType);
        var dispatch = _members.Introduce(TransformConstants.DispatchComponentEvent);
        dispatch.AddAdvice(new HandlerAdvice(eventType, minContextValues, methodDescription, handler));
    }

    /// <summary>The method that is to replace a field's reads or writes may be named in Java's case too.</summary>
    private string NameOfAccessMethod(string methodName, string[] parameterTypes)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(methodName);
        if (!Dialect.ReadsJavaMethodNames)
        {
            return methodName;
        }

        return _members.JavaNames.Resolve(new MethodDescription("void", methodName, parameterTypes)).MethodName;
    }

    private IPlasticMethod Implement(TransformMethodSignature signature, string? text, bool intercepts)
    {
        var body = text is null ? null : Source(signature, SourceRole.Implementation, text, intercepts);
        var method = _members.Introduce(signature);
        if (body is null)
        {
            method.ChangeImplementation(builder => builder.ReturnDefaultValue());
        }
        else
        {
            method.AddSource(body);
        }

        return method;
    }

    private void Extend(
        TransformMethodSignature signature,
        SourceRole role,
        string text,
        bool mayIntercept,
        string? exceptionType = null
    )
    {
        var method = _members.Extendable(signature);
        var intercepts = mayIntercept && !_shared.SeeingRawFields.Contains(method);
        method.AddSource(Source(signature, role, text, intercepts, exceptionType));
    }

    private SourceBody Source(
        TransformMethodSignature? signature,
        SourceRole role,
        string body,
        bool intercepts,
        string? exceptionType = null
    )
    {
        ArgumentNullException.ThrowIfNull(body);
        if (BodyLimits.Exceeded(body) is { } cause)
        {
            var member = signature?.MediumDescription ?? "<constructor>";
            throw new ArgumentException(
                $"The body for {ClassName}.{member} is refused: {cause}. Move part of it into a method of its own.",
                nameof(body)
            );
        }

        return new SourceBody(BodyCompiler.Instance, role, body)
        {
            InterceptsFields = intercepts,
            ExceptionType = exceptionType is null ? null : _members.TypeName(exceptionType),
            NamesStorage = Dialect.BodiesNameStorage,
            CompilerOptions = new BodyOptions(Dialect.ReadsBodiesAsJava, JavaNameOf(exceptionType)).ToString(),
        };
    }

    /// <summary>The simple name of one of Java's own types; null for any other type.</summary>
    private string? JavaNameOf(string? type)
    {
        var isJava = type is not null && _members.TypeName(type) != type;
        return isJava ? JavaTypes.Unqualified(type!.Trim()) ?? type.Trim() : null;
    }
}
