using System.Reflection;
using Plastic.Abstractions;
using Plastic.Model;

namespace Plastic;

/// <summary>
/// An immutable description of a method. It finds a method by name, generic arity and parameter types;
/// the return type only breaks ties. Two are equal when they are spelled the same.
/// </summary>
public sealed class MethodDescription : IEquatable<MethodDescription>
{
    /// <summary>
    /// Describes a public method. A parameter type may start with <c>ref</c>, <c>out</c> or <c>in</c>.
    /// </summary>
    public MethodDescription(string returnType, string methodName, params string[] argumentTypes)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(returnType);
        ArgumentException.ThrowIfNullOrWhiteSpace(methodName);
        ReturnType = returnType;
        MethodName = methodName;
        ArgumentTypes = Copy(argumentTypes, nameof(argumentTypes));
    }

    /// <summary>Describes a public method, with any of its types given as a <see cref="Type"/>.</summary>
    public MethodDescription(TypeName returnType, string methodName, params TypeName[] argumentTypes)
        : this(returnType.ToString(), methodName, Array.ConvertAll(argumentTypes, type => type.ToString()))
    {
        LoadedTypes = [.. argumentTypes.Append(returnType).Select(type => type.Type).OfType<Type>()];
    }

    /// <summary>Describes a public method by loaded types.</summary>
    public MethodDescription(Type returnType, string methodName, params Type[] argumentTypes)
        : this((TypeName)returnType, methodName, Array.ConvertAll(argumentTypes, type => (TypeName)type)) { }

    /// <summary>Describes a loaded method.</summary>
    public MethodDescription(MethodInfo method)
        : this(
            ReflectedTypes.Describe((method ?? throw new ArgumentNullException(nameof(method))).ReturnParameter),
            method.Name,
            Array.ConvertAll(method.GetParameters(), ReflectedTypes.Describe)
        )
    {
        Modifiers = ModifierFlags.Of(method.Attributes) & ~Modifiers.Abstract;
        TypeParameters = Array.ConvertAll(method.GetGenericArguments(), type => type.Name);
        Type[] thrown = [.. method.GetCustomAttributes<ThrowsAttribute>().Select(throws => throws.ExceptionType)];
        ExceptionTypes = Array.ConvertAll(thrown, type => ReflectedTypes.Describe(type).ToString());
        LoadedTypes =
        [
            method.ReturnType,
            .. method.GetParameters().Select(parameter => parameter.ParameterType),
            .. thrown,
        ];
    }

    /// <summary>The method's name.</summary>
    public string MethodName { get; }

    /// <summary>The return type.</summary>
    public string ReturnType { get; }

    /// <summary>The parameter types.</summary>
    public IReadOnlyList<string> ArgumentTypes { get; }

    /// <summary>The modifiers; public unless set.</summary>
    public Modifiers Modifiers { get; init; } = Modifiers.Public;

    /// <summary>The names of the method's own type parameters.</summary>
    public IReadOnlyList<string> TypeParameters
    {
        get;
        init => field = Copy(value, nameof(TypeParameters));
    } = [];

    /// <summary>The exceptions that the method declares, as by <see cref="ThrowsAttribute"/>.</summary>
    public IReadOnlyList<string> ExceptionTypes
    {
        get;
        init => field = Copy(value, nameof(ExceptionTypes));
    } = [];

    /// <summary>
    /// The types that were given as <see cref="Type"/>s. The target may not reference their assemblies yet.
    /// </summary>
    internal IReadOnlyList<Type> LoadedTypes { get; } = [];

    /// <summary>The name and parameters: <c>Add(int, int)</c>.</summary>
    internal string ShortText
    {
        get
        {
            var typeParameters = TypeParameters.Count == 0 ? "" : $"<{string.Join(", ", TypeParameters)}>";
            return $"{MethodName}{typeParameters}({string.Join(", ", ArgumentTypes)})";
        }
    }

    /// <inheritdoc />
    public bool Equals(MethodDescription? other) => other is not null && ToString() == other.ToString();

    /// <inheritdoc />
    public override bool Equals(object? obj) => Equals(obj as MethodDescription);

    /// <inheritdoc />
    public override int GetHashCode() => HashCode.Combine(MethodName, ArgumentTypes.Count);

    /// <summary>The description as a declaration: <c>public int Add(int, int)</c>.</summary>
    public override string ToString()
    {
        var throws = ExceptionTypes.Count == 0 ? "" : " throws " + string.Join(", ", ExceptionTypes);
        return $"{ModifierFlags.Text(Modifiers)}{ReturnType} {ShortText}{throws}";
    }

    private static IReadOnlyList<string> Copy(IReadOnlyList<string> names, string parameter)
    {
        ArgumentNullException.ThrowIfNull(names, parameter);
        foreach (var name in names)
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(name, parameter);
        }

        return [.. names];
    }
}
