using System.Diagnostics.CodeAnalysis;
using Plastic.Abstractions;

namespace Plastic.LegacyApi;

/// <summary>
/// An immutable method signature. It finds a method by name, generic arity and parameter types, in C# or Java spelling.
/// Two are equal when they are spelled the same, and they sort by name, then most parameters first.
/// </summary>
[SuppressMessage("Design", "CA1036", Justification = "Signatures are sorted, but one is not less than another.")]
public sealed class TransformMethodSignature
    : IEquatable<TransformMethodSignature>,
        IComparable<TransformMethodSignature>
{
    /// <summary>The signature <c>public void name()</c>.</summary>
    public TransformMethodSignature(string methodName)
        : this(Modifiers.Public, "void", methodName, null, null) { }

    /// <summary>A full signature. A null list is an empty one.</summary>
    public TransformMethodSignature(
        Modifiers modifiers,
        string returnType,
        string methodName,
        string[]? parameterTypes,
        string[]? exceptionTypes
    )
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(returnType);
        ArgumentException.ThrowIfNullOrWhiteSpace(methodName);
        Modifiers = modifiers;
        ReturnType = returnType;
        MethodName = methodName;
        ParameterTypes = [.. parameterTypes ?? []];
        ExceptionTypes = [.. exceptionTypes ?? []];
    }

    /// <summary>The modifiers.</summary>
    public Modifiers Modifiers { get; }

    /// <summary>The return type.</summary>
    public string ReturnType { get; }

    /// <summary>The name.</summary>
    public string MethodName { get; }

    /// <summary>The parameter types, as a copy.</summary>
    public string[] ParameterTypes => [.. field];

    /// <summary>The declared exceptions, as a copy.</summary>
    public string[] ExceptionTypes => [.. field];

    /// <summary>The names of a generic method's type parameters.</summary>
    public IReadOnlyList<string> TypeParameters
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>The name and parameter types: <c>Add(int, int)</c>.</summary>
    public string MediumDescription
    {
        get
        {
            var typeParameters = TypeParameters.Count == 0 ? "" : $"<{string.Join(", ", TypeParameters)}>";
            return $"{MethodName}{typeParameters}({string.Join(", ", ParameterTypes)})";
        }
    }

    /// <inheritdoc />
    public int CompareTo(TransformMethodSignature? other)
    {
        if (other is null)
        {
            return 1;
        }

        if (MethodName != other.MethodName)
        {
            return string.CompareOrdinal(MethodName, other.MethodName);
        }

        if (ParameterTypes.Length != other.ParameterTypes.Length)
        {
            return other.ParameterTypes.Length - ParameterTypes.Length;
        }

        return string.CompareOrdinal(SortKey(), other.SortKey());
    }

    /// <inheritdoc />
    public bool Equals(TransformMethodSignature? other) => CompareTo(other) == 0;

    /// <inheritdoc />
    public override bool Equals(object? obj) => Equals(obj as TransformMethodSignature);

    /// <inheritdoc />
    public override int GetHashCode() => MediumDescription.GetHashCode(StringComparison.Ordinal);

    /// <summary>The signature as a declaration: <c>public int Add(int, int)</c>.</summary>
    public override string ToString()
    {
        Modifiers[] order =
        [
            Modifiers.Public,
            Modifiers.Private,
            Modifiers.Protected,
            Modifiers.Internal,
            Modifiers.Static,
            Modifiers.Abstract,
            Modifiers.Final,
            Modifiers.Native,
        ];
        var words = order.Where(flag => Modifiers.HasFlag(flag)).Select(flag => flag.ToString().ToLowerInvariant());
        return string.Join(" ", [.. words, ReturnType, MediumDescription])
            + (ExceptionTypes.Length == 0 ? "" : " throws " + string.Join(", ", ExceptionTypes));
    }

    private string SortKey()
    {
        // A worker with a dialect is given "boolean" for this method, and compares that with the constant's "bool".
        var key = MediumDescription + this;
        var isDispatch = MethodName == nameof(IComponentInstance.DispatchComponentEvent);
        return isDispatch ? key.Replace(" boolean ", " bool ", StringComparison.Ordinal) : key;
    }
}
