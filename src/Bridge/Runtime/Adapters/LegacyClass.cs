using Plastic.Abstractions;
using Plastic.Extensibility;
using Plastic.LegacyApi;

namespace Plastic.Bridge.Adapters;

/// <summary>A class's members as the old workers of one dialect name them.</summary>
internal sealed class LegacyClass(IPlasticClass plasticClass, IAdapterSupport? support, Dialect dialect)
{
    private readonly Dictionary<IPlasticField, ITransformField> _fields = [];
    private readonly Dictionary<IPlasticMethod, ITransformMethod> _methods = [];

    public Dialect Dialect { get; } = dialect;

    public JavaCasedNames JavaNames { get; } = new(plasticClass, support, dialect);

    public FieldQueries Fields { get; } = new(plasticClass, support, dialect);

    public static LegacyClass Of(IPlasticClass plasticClass, ITransformationSupport support, LegacyOptions options)
    {
        var views = SharedClassState.Of(plasticClass).Views;
        if (!views.TryGetValue(options, out var view))
        {
            view = new LegacyClass(plasticClass, support as IAdapterSupport, Dialect.Of(options));
            views.Add(options, view);
        }

        return view;
    }

    public ITransformField Wrap(IPlasticField field)
    {
        if (!_fields.TryGetValue(field, out var wrapper))
        {
            wrapper = new LegacyField(field, this);
            _fields.Add(field, wrapper);
        }

        return wrapper;
    }

    public ITransformMethod Wrap(IPlasticMethod method)
    {
        if (!_methods.TryGetValue(method, out var wrapper))
        {
            wrapper = new LegacyMethod(method, this);
            _methods.Add(method, wrapper);
        }

        return wrapper;
    }

    public IPlasticField? FindField(string name) =>
        plasticClass.AllFields.FirstOrDefault(field => field.Name == name)
        ?? plasticClass.StaticFields.Concat(plasticClass.IntroducedFields).FirstOrDefault(field => field.Name == name);

    public IPlasticField Field(string fieldName) =>
        FindField(fieldName)
        ?? throw new ArgumentException(
            $"{plasticClass.ClassName} has no field '{fieldName}'. Name one that it declares or was given.",
            nameof(fieldName)
        );

    public List<ITransformMethod> Methods(Func<IPlasticMethod, bool>? filter = null) =>
        [
            .. plasticClass
                .Methods.Concat(plasticClass.StaticMethods)
                .Concat(plasticClass.IntroducedMethods)
                .Where(filter ?? (_ => true))
                .Select(Wrap)
                .Order(),
        ];

    public IPlasticMethod? Find(TransformMethodSignature signature) =>
        plasticClass.FindMethod(JavaNames.Resolve(Describe(signature)));

    public IPlasticMethod Declared(TransformMethodSignature signature) => Find(signature) ?? throw Missing(signature);

    /// <summary>The declared method, or else a new one, which overrides an inherited one if there is one.</summary>
    public IPlasticMethod Introduce(TransformMethodSignature signature)
    {
        var description = Describe(signature);
        JavaNames.WarnOfTwin(description);
        return plasticClass.IntroduceMethod(JavaNames.Resolve(description));
    }

    /// <summary>The declared method, or a new override of an inherited one.</summary>
    public IPlasticMethod Extendable(TransformMethodSignature signature)
    {
        var description = JavaNames.Resolve(Describe(signature));
        if (plasticClass.FindMethod(description) is { } declared)
        {
            return declared;
        }

        if (!plasticClass.IsMethodImplemented(description))
        {
            throw Missing(signature);
        }

        return plasticClass.IntroduceMethod(description);
    }

    public TransformMethodSignature SignatureOf(IPlasticMethod method)
    {
        var description = method.Description;
        var native = support?.IsExtern(method) == true ? Modifiers.Native : Modifiers.None;
        return new TransformMethodSignature(
            description.Modifiers | native,
            Spell(description.ReturnType),
            description.MethodName,
            [.. description.ArgumentTypes.Select(Spell)],
            [.. description.ExceptionTypes.Select(Spell)]
        )
        {
            TypeParameters = description.TypeParameters,
        };
    }

    /// <summary>A type's name as the worker is given it.</summary>
    public string Spell(string typeName) => Dialect.GivesJavaTypeNames ? JavaTypes.InJava(typeName) : typeName;

    /// <summary>The name in C#'s spelling. A type of the user's own keeps a name that Java also has.</summary>
    public string TypeName(string type)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(type);
        return JavaTypes.Translate(type, isTaken: name => TryResolve(name) is not null);
    }

    public string? TryResolve(string type)
    {
        try
        {
            return plasticClass.ResolveTypeName(type);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private MethodDescription Describe(TransformMethodSignature signature)
    {
        ArgumentNullException.ThrowIfNull(signature);
        return new MethodDescription(
            TypeName(signature.ReturnType),
            signature.MethodName,
            Array.ConvertAll(signature.ParameterTypes, TypeName)
        )
        {
            Modifiers = signature.Modifiers & ~Modifiers.Native,
            TypeParameters = signature.TypeParameters,
            ExceptionTypes = Array.ConvertAll(signature.ExceptionTypes, TypeName),
        };
    }

    private ArgumentException Missing(TransformMethodSignature signature)
    {
        var remedy = JavaNames.AdviceOn(Describe(signature)) ?? "Check its name and parameter types, or add it first.";
        return new ArgumentException(
            $"{plasticClass.ClassName} has no method {signature.MediumDescription}. {remedy}",
            nameof(signature)
        );
    }
}
