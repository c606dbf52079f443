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
        _members = LegacyClass.Of(plasticClass);
    }

    /// <summary>The behaviour that the worker expects.</summary>
    public LegacyOptions Options { get; init; }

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

    private bool FindsClaimed => Options.HasFlag(LegacyOptions.FindClaimedFields);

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
        return
        [
            .. PrivateFields(_class.AllFields, FindsClaimed)
                .Where(field => filter(field.Name, field.TypeName))
                .Select(field => field.Name),
        ];
    }

    /// <inheritdoc />
    public IReadOnlyList<string> FindFieldsOfType(string type)
    {
        var wanted = _members.TryResolve(_members.TypeName(type));
        var fields = PrivateFields(_class.AllFields, claimedToo: false);
        return [.. fields.Where(field => field.TypeName == wanted).Select(field => field.Name)];
    }

    /// <inheritdoc />
    public IReadOnlyList<string> FindFieldsWithAnnotation<T>()
        where T : Attribute =>
        [.. PrivateFields(_class.GetFieldsWithAttribute<T>(), FindsClaimed).Select(field => field.Name)];

    /// <inheritdoc />
    public IReadOnlyList<string> FindUnclaimedFields() => [.. MatchFields(_ => true).Select(field => field.Name)];

    /// <inheritdoc />
    public IReadOnlyList<ITransformField> MatchFields(Func<ITransformField, bool> predicate) =>
        [.. _class.UnclaimedFields.Where(field => !field.IsRemoved).Select(_members.Wrap).Where(predicate)];

    /// <inheritdoc />
    public IReadOnlyList<ITransformField> MatchFieldsWithAnnotation<T>()
        where T : Attribute => [.. PrivateFields(_class.GetFieldsWithAttribute<T>(), true).Select(_members.Wrap)];

    /// <inheritdoc />
    public IReadOnlyList<ITransformField> MatchUnclaimedFields() =>
        [
            .. _class
                .AllFields.Concat(_class.StaticFields)
                .Where(field => !field.IsClaimed && !field.IsRemoved)
                .Select(_members.Wrap)
                .Order(),
        ];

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
    public bool IsField(string fieldName) => _members.FindField(fieldName) is { } field && IsPrivateInstance(field);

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
        _members.InjectedField(type, suggestedName, value);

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
    public void ReplaceReadAccess(string fieldName, string methodName) =>
        _members.Field(fieldName).ReplaceReads(methodName);

    /// <inheritdoc />
    public void ReplaceWriteAccess(string fieldName, string methodName) =>
        _members.Field(fieldName).ReplaceWrites(methodName);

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
        where T : Attribute => _members.Methods(method => method.HasAttribute<T>());

    /// <inheritdoc />
    public T? GetMethodAnnotation<T>(TransformMethodSignature signature)
        where T : Attribute => _members.Declared(signature).GetAttribute<T>();

    /// <inheritdoc />
    public bool IsDeclaredMethod(TransformMethodSignature signature) =>
        _class.FindMethod(_members.Describe(signature)) is not null;

    /// <inheritdoc />
    public bool IsMethodOverride(TransformMethodSignature signature) => _members.Declared(signature).IsOverride;

    /// <inheritdoc />
    public string GetMethodIdentifier(TransformMethodSignature signature) =>
        _members.Wrap(_members.Declared(signature)).MethodIdentifier;

    /// <inheritdoc />
    public ITransformMethod GetOrCreateMethod(TransformMethodSignature signature) =>
        _members.Wrap(_class.IntroduceMethod(_members.Describe(signature)));

    /// <inheritdoc />
    public void AddImplementedInterface(Type interfaceType)
    {
        ArgumentNullException.ThrowIfNull(interfaceType);
        _class.IntroduceInterface(interfaceType);
    }

    /// <inheritdoc />
    public void AddMethod(TransformMethodSignature signature, string? methodBody) =>
        _members.SeeingRawFields.Add(Implement(signature, methodBody, intercepts: false));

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
        if (_members.SeeingRawFields.Contains(method))
        {
            _members.SeeingRawFields.Add(moved);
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
    public void AddCatch(TransformMethodSignature signature, string exceptionType, string body) =>
        Extend(signature, SourceRole.Catch, body, mayIntercept: true, _members.TypeName(exceptionType));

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
        _support.AddEventHandler(eventType, minContextValues, methodDescription, handler.HandleEvent);
    }

    private static bool IsPrivateInstance(IPlasticField field) =>
        (field.Modifiers & (Modifiers.Private | Modifiers.Protected | Modifiers.Static)) == Modifiers.Private;

    private static IEnumerable<IPlasticField> PrivateFields(IEnumerable<IPlasticField> fields, bool claimedToo) =>
        fields.Where(field => IsPrivateInstance(field) && !field.IsRemoved && (claimedToo || !field.IsClaimed));

    private IPlasticMethod Implement(TransformMethodSignature signature, string? text, bool intercepts)
    {
        var body = text is null ? null : Source(signature, SourceRole.Implementation, text, intercepts);
        var method = _class.IntroduceMethod(_members.Describe(signature));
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
        var intercepts = mayIntercept && !_members.SeeingRawFields.Contains(method);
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
            ExceptionType = exceptionType,
        };
    }
}
