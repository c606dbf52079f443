namespace Plastic.Model;

/// <summary>The numbers are stored in woven assemblies.</summary>
internal enum TypeKind
{
    Named = 0,
    Array = 1,
    ByRef = 2,
    Pointer = 3,
    ClassParameter = 4,
    MethodParameter = 5,
    FunctionPointer = 6,
}

/// <summary>A modreq or modopt: part of a signature, but not of a type's identity.</summary>
internal sealed record TypeModifier(bool Required, TypeRef Type);

/// <summary>
/// A type as a signature names it. Equality ignores the assembly, since one type goes by
/// System.Runtime, netstandard or System.Private.CoreLib according to who is asked.
/// </summary>
internal sealed class TypeRef(TypeKind kind, string name, TypeRef[] arguments) : IEquatable<TypeRef>
{
    public static readonly TypeRef Void = Core("Void", true);
    public static readonly TypeRef Object = Core("Object", false);
    public static readonly TypeRef String = Core("String", false);
    public static readonly TypeRef Bool = Core("Boolean", true);
    public static readonly TypeRef Int = Core("Int32", true);
    public static readonly TypeRef Exception = Core("Exception", false);

    private string? _text;

    public TypeKind Kind { get; } = kind;

    /// <summary>The CLR's full name (<c>Ns.Outer+Inner`1</c>), or a type parameter's name.</summary>
    public string Name { get; } = name;

    /// <summary>Type arguments; the element; or a function pointer's parameters and then its result.</summary>
    public TypeRef[] Arguments { get; } = arguments;

    /// <summary>Where to look for a named type first.</summary>
    public string? Assembly { get; init; }

    public bool IsValueType { get; init; }

    /// <summary>A type parameter's position, an array's rank (0 for a vector), or a calling convention.</summary>
    public int Number { get; init; }

    /// <summary>Innermost first.</summary>
    public TypeModifier[] Modifiers { get; init; } = [];

    public TypeRef Element => Arguments[0];

    public bool IsVoid => Is("System.Void");

    public bool IsByRef => Kind == TypeKind.ByRef;

    public bool IsPointer => Kind is TypeKind.Pointer or TypeKind.FunctionPointer;

    public bool IsParameter => Kind is TypeKind.ClassParameter or TypeKind.MethodParameter;

    public bool IsReference => Kind == TypeKind.Array || (Kind == TypeKind.Named && !IsValueType);

    public bool IsOpen => IsParameter || Array.Exists(Arguments, argument => argument.IsOpen);

    public static TypeRef Core(string name, bool isValueType, params TypeRef[] arguments) =>
        Named("System." + name, "System.Runtime", isValueType, arguments);

    public static TypeRef Named(string name, string? assembly, bool isValueType, params TypeRef[] arguments) =>
        new(TypeKind.Named, name, arguments) { Assembly = assembly, IsValueType = isValueType };

    public static TypeRef Parameter(bool ofMethod, string name, int position) =>
        new(ofMethod ? TypeKind.MethodParameter : TypeKind.ClassParameter, name, []) { Number = position };

    public bool Is(string name) => Kind == TypeKind.Named && Name == name;

    public TypeRef Wrap(TypeKind kind, int rank = 0) => new(kind, "", [this]) { Number = rank };

    public TypeRef With(TypeRef[] arguments, TypeModifier[] modifiers) =>
        new(Kind, Name, arguments)
        {
            Assembly = Assembly,
            IsValueType = IsValueType,
            Number = Number,
            Modifiers = modifiers,
        };

    /// <summary>
    /// Replaces type parameters with arguments. Where a list is empty, the parameters of its kind stay.
    /// </summary>
    public TypeRef Substitute(TypeRef[] classArguments, TypeRef[]? methodArguments = null)
    {
        var given = Kind switch
        {
            TypeKind.ClassParameter => classArguments,
            TypeKind.MethodParameter => methodArguments,
            _ => null,
        };
        if (given is { Length: > 0 })
        {
            var replacement = given[Number];
            return Modifiers.Length == 0 ? replacement : replacement.With(replacement.Arguments, Modifiers);
        }

        if (!IsOpen)
        {
            return this;
        }

        var substituted = Array.ConvertAll(Arguments, argument => argument.Substitute(classArguments, methodArguments));
        return With(substituted, Modifiers);
    }

    /// <summary>This type and every type inside it.</summary>
    public IEnumerable<TypeRef> Parts() => Arguments.SelectMany(argument => argument.Parts()).Prepend(this);

    public bool Equals(TypeRef? other) =>
        other is not null
        && Kind == other.Kind
        && Number == other.Number
        && (IsParameter || Name == other.Name)
        && Arguments.SequenceEqual(other.Arguments);

    public override bool Equals(object? obj) => Equals(obj as TypeRef);

    public override int GetHashCode()
    {
        if (IsParameter)
        {
            return Number;
        }

        return Arguments.Length == 0 ? Name.GetHashCode() : Name.GetHashCode() + (31 * Element.GetHashCode());
    }

    public override string ToString() => _text ??= TypeNameWriter.Write(this);
}
