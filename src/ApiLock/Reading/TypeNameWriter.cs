using Mono.Cecil;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>
/// Writes the types of one declaration. The compiler stores nullability and <c>dynamic</c> beside a type, as one flag
/// for each of its parts in prefix order.
/// </summary>
/// <param name="scope">The member or type whose nullable context applies.</param>
/// <param name="namedTypes">Collects every named type that is written, by id.</param>
internal sealed class TypeNameWriter(IMemberDefinition? scope, Dictionary<string, TypeReference> namedTypes)
{
    public const byte Oblivious = 0;
    public const byte NotNull = 1;
    public const byte Nullable = 2;

    private int _depth;

    /// <summary>Whether a reference type has been written that says nothing about null.</summary>
    public bool WroteOblivious { get; private set; }

    /// <summary>Whether a reference type has been written that does.</summary>
    public bool WroteAnnotated { get; private set; }

    /// <summary>
    /// Writes a type, without <c>ref</c>. <paramref name="owner"/> carries its flags; without one, it is written bare.
    /// </summary>
    public string Write(TypeReference type, ICustomAttributeProvider? owner) => Write(type, FlagsOf(owner));

    /// <summary>Writes a type without annotations.</summary>
    public static string Plain(TypeReference type) => new TypeNameWriter(null, []).Write(type, owner: null);

    public byte NullabilityOf(GenericParameter parameter) => FlagsOf(parameter).Nullability.Next();

    private static byte Context(IMemberDefinition? member) =>
        member is null
            ? Oblivious
            : member.Marker("NullableContext")?.ConstructorArguments[0].Value as byte? ?? Context(member.DeclaringType);

    private static string Qualify(TypeReference type, ReadOnlySpan<string> arguments)
    {
        var own = type.IsNested ? Math.Min(type.Arity(), arguments.Length) : arguments.Length;
        var name = Literals.Identifier(type.SimpleName());
        name += own > 0 ? $"<{string.Join(", ", arguments[^own..].ToArray())}>" : TypeShape.Segment("", type.Arity());
        if (type.IsNested)
        {
            return $"{Qualify(type.DeclaringType, arguments[..^own])}.{name}";
        }

        var namespaces = type.Namespace.Split('.', StringSplitOptions.RemoveEmptyEntries).Select(Literals.Identifier);
        return string.Join('.', namespaces.Append(name));
    }

    private Flags FlagsOf(ICustomAttributeProvider? owner) =>
        new(
            new Sequence<byte>(owner.Marker("Nullable"), owner is null ? NotNull : Context(scope)),
            new Sequence<bool>(owner.Marker("Dynamic"), owner.Marker("Dynamic") is not null),
            IsInSignature: owner is not null
        );

    private string Write(TypeReference type, Flags flags)
    {
        Limits.CheckNesting(_depth++);
        var text = WritePart(type, flags);
        _depth--;
        return text;
    }

    private string WritePart(TypeReference type, Flags flags)
    {
        var isDynamic = flags.Dynamic.Next();
        switch (type)
        {
            case IModifierType or ByReferenceType:
                return Write(((TypeSpecification)type).ElementType, flags);
            case GenericParameter:
                return Literals.Identifier(type.Name) + (flags.Nullability.Next() == Nullable ? "?" : "");
            case ArrayType array:
                var mark = Annotation(flags);
                return $"{Write(array.ElementType, flags)}[{new string(',', array.Rank - 1)}]{mark}";
            case PointerType pointer:
                flags.Nullability.Next();
                return Write(pointer.ElementType, flags) + "*";
            case FunctionPointerType function:
                flags.Nullability.Next();
                return WriteFunctionPointer(function, flags);
            case GenericInstanceType { ElementType.FullName: "System.Nullable`1" } nullable:
                return Write(nullable.GenericArguments[0], flags) + "?";
            default:
                return WriteNamed(type, flags, isDynamic);
        }
    }

    private string WriteNamed(TypeReference type, Flags flags, bool isDynamic)
    {
        var definition = type.GetElementType();
        var keyword = definition.Keyword();
        if (flags.IsInSignature)
        {
            namedTypes.TryAdd(keyword ?? definition.Id(), definition);
        }

        var mark = type.IsValueType || keyword == "void" ? "" : Annotation(flags);
        if (type is { IsValueType: true, IsGenericInstance: true })
        {
            flags.Nullability.Next();
        }

        string[] arguments = type is GenericInstanceType instance
            ? [.. instance.GenericArguments.Select(argument => Write(argument, flags))]
            : [];
        return (isDynamic && keyword == "object" ? "dynamic" : keyword ?? Qualify(definition, arguments)) + mark;
    }

    private string WriteFunctionPointer(FunctionPointerType function, Flags flags)
    {
        var conventions = new List<string>();
        for (var part = function.ReturnType; part is IModifierType modified; part = modified.ElementType)
        {
            if (modified.ModifierType.Name.StartsWith("CallConv", StringComparison.Ordinal))
            {
                conventions.Add(modified.ModifierType.Name["CallConv".Length..]);
            }
        }

        var convention = function.CallingConvention switch
        {
            MethodCallingConvention.Default => "",
            MethodCallingConvention.C => " unmanaged[Cdecl]",
            MethodCallingConvention.StdCall => " unmanaged[Stdcall]",
            MethodCallingConvention.ThisCall => " unmanaged[Thiscall]",
            MethodCallingConvention.FastCall => " unmanaged[Fastcall]",
            _ => conventions.Count == 0 ? " unmanaged" : $" unmanaged[{string.Join(", ", conventions)}]",
        };

        string Part(TypeReference type, string readOnly) =>
            (type.WithoutModifiers().IsByReference, (type as RequiredModifierType)?.ModifierType.Name) switch
            {
                (false, _) => "",
                (_, "InAttribute") => readOnly,
                (_, "OutAttribute") => "out ",
                _ => "ref ",
            } + Write(type, flags);

        var result = Part(function.ReturnType, "ref readonly ");
        var parameters = function.Parameters.Select(parameter => Part(parameter.ParameterType, "in "));
        return $"delegate*{convention}<{string.Join(", ", parameters.Append(result))}>";
    }

    private string Annotation(Flags flags)
    {
        var flag = flags.Nullability.Next();
        WroteOblivious |= flags.IsInSignature && flag == Oblivious;
        WroteAnnotated |= flags.IsInSignature && flag != Oblivious;
        return flag == Nullable ? "?" : "";
    }

    private sealed record Flags(Sequence<byte> Nullability, Sequence<bool> Dynamic, bool IsInSignature);

    // An attribute holds an array of flags, or one flag for every part.
    private sealed class Sequence<T>(CustomAttribute? attribute, T fallback)
    {
        private int _next;

        public T Next() =>
            attribute?.ConstructorArguments switch
            {
                [{ Value: T single }] => single,
                [{ Value: CustomAttributeArgument[] flags }] when _next < flags.Length => (T)flags[_next++].Value,
                _ => fallback,
            };
    }
}
