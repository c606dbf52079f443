using System.Runtime.CompilerServices;
using Plastic.Abstractions;
using Plastic.Bridge.Bodies.Java;
using Plastic.LegacyApi;

namespace Plastic.Bridge.Adapters;

/// <summary>A class's members as old workers name them, and what all old workers on that class share.</summary>
internal sealed class LegacyClass(IPlasticClass plasticClass)
{
    private static readonly ConditionalWeakTable<IPlasticClass, LegacyClass> Shared = [];

    private readonly List<InjectedValue> _injected = [];
    private readonly Dictionary<IPlasticField, ITransformField> _fields = [];
    private readonly Dictionary<IPlasticMethod, ITransformMethod> _methods = [];

    /// <summary>The methods that AddMethod made, in which all text sees raw fields.</summary>
    public HashSet<IPlasticMethod> SeeingRawFields { get; } = [];

    private IPlasticClass Class { get; } = plasticClass;

    public static LegacyClass Of(IPlasticClass plasticClass) =>
        Shared.GetValue(plasticClass, static key => new LegacyClass(key));

    public ITransformField Wrap(IPlasticField field)
    {
        if (!_fields.TryGetValue(field, out var wrapper))
        {
            wrapper = new LegacyField(field);
            _fields.Add(field, wrapper);
        }

        return wrapper;
    }

    public ITransformMethod Wrap(IPlasticMethod method)
    {
        if (!_methods.TryGetValue(method, out var wrapper))
        {
            wrapper = new LegacyMethod(method);
            _methods.Add(method, wrapper);
        }

        return wrapper;
    }

    public IPlasticField? FindField(string name) =>
        Class.AllFields.FirstOrDefault(field => field.Name == name)
        ?? Class.StaticFields.Concat(Class.IntroducedFields).FirstOrDefault(field => field.Name == name);

    public IPlasticField Field(string fieldName) =>
        FindField(fieldName)
        ?? throw new ArgumentException(
            $"{Class.ClassName} has no field '{fieldName}'. Name one that it declares or was given.",
            nameof(fieldName)
        );

    public List<ITransformMethod> Methods(Func<IPlasticMethod, bool>? filter = null) =>
        [
            .. Class
                .Methods.Concat(Class.StaticMethods)
                .Concat(Class.IntroducedMethods)
                .Where(filter ?? (_ => true))
                .Select(Wrap)
                .Order(),
        ];

    public IPlasticMethod Declared(TransformMethodSignature signature) =>
        Class.FindMethod(Describe(signature)) ?? throw Missing(signature);

    /// <summary>The declared method, or a new override of an inherited one.</summary>
    public IPlasticMethod Extendable(TransformMethodSignature signature)
    {
        var description = Describe(signature);
        if (Class.FindMethod(description) is { } declared)
        {
            return declared;
        }

        if (!Class.IsMethodImplemented(description))
        {
            throw Missing(signature);
        }

        return Class.IntroduceMethod(description);
    }

    public MethodDescription Describe(TransformMethodSignature signature)
    {
        ArgumentNullException.ThrowIfNull(signature);
        return new MethodDescription(
            TypeName(signature.ReturnType),
            signature.MethodName,
            Array.ConvertAll(signature.ParameterTypes, TypeName)
        )
        {
            Modifiers = signature.Modifiers,
            TypeParameters = signature.TypeParameters,
            ExceptionTypes = Array.ConvertAll(signature.ExceptionTypes, TypeName),
        };
    }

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
            return Class.ResolveTypeName(type);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    /// <summary>The name of a field that holds the value. One of this class or of a base class is reused.</summary>
    public string InjectedField(Type type, string suggestedName, object value)
    {
        ArgumentNullException.ThrowIfNull(type);
        ArgumentNullException.ThrowIfNull(value);
        for (var owner = Class; owner is not null; owner = owner.TransformedBase)
        {
            var injected = Of(owner)._injected;
            if (injected.Find(field => field.Holds(type, value)) is { } existing)
            {
                return existing.Name;
            }
        }

        var added = Class.IntroduceField(type, suggestedName, Modifiers.Protected);
        added.Inject(value);
        _injected.Add(new InjectedValue(type, value, added.Name));
        return added.Name;
    }

    private ArgumentException Missing(TransformMethodSignature signature) =>
        new(
            $"{Class.ClassName} has no method {signature.MediumDescription}. "
                + "Check its name and parameter types, or add it first.",
            nameof(signature)
        );

    private sealed record InjectedValue(Type Type, object Value, string Name)
    {
        // Types are compared by name, because a class under transformation has only a stand-in for its Type.
        public bool Holds(Type type, object value) => type.ToString() == Type.ToString() && value.Equals(Value);
    }
}
