using System.Runtime.CompilerServices;
using Mono.Cecil;
using Plastic.Reading;

namespace Plastic.Weaving.Emit;

/// <summary>
/// Copies nullable annotations to a method from the one that it overrides or implements. C# stores one flag for each
/// part of a type that can be null, in the order of <c>List&lt;string?&gt;</c>: 1, 2. Where a signature has a type
/// parameter of the base class, the flags of the subclass's type argument take its place.
/// </summary>
internal sealed class Nullability(Importer importer, MethodDefinition model, MethodDefinition method)
{
    private const byte Unknown = 0;
    private const byte MayBeNull = 2;

    private readonly List<List<byte>> _arguments = ArgumentsOf(model.DeclaringType, method.DeclaringType);

    public void Copy(ICustomAttributeProvider from, ICustomAttributeProvider to, TypeReference type)
    {
        var flags = Expand(type, Stored(from, model), _arguments);
        var isUnknown = flags.TrueForAll(flag => flag == Unknown);
        if (flags.Count == 0 || (isUnknown && ContextOf(method) == Unknown))
        {
            return;
        }

        var constructor = importer.Method(typeof(NullableAttribute).GetConstructor([typeof(byte[])])!);
        var items = flags.Select(flag => new CustomAttributeArgument(importer.Core.Byte, flag)).ToArray();
        var argument = new CustomAttributeArgument(constructor.Parameters[0].ParameterType, items);
        to.CustomAttributes.Add(new CustomAttribute(constructor) { ConstructorArguments = { argument } });
    }

    /// <summary>The flags of each type argument that a class gives to one of its bases or interfaces.</summary>
    private static List<List<byte>> ArgumentsOf(TypeDefinition wanted, TypeDefinition subclass)
    {
        List<List<byte>> arguments = [];
        foreach (var type in subclass.Lineage().TakeWhile(type => type.FullName != wanted.FullName))
        {
            var implemented = type.Interfaces.FirstOrDefault(found =>
                found.InterfaceType.GetElementType().FullName == wanted.FullName
            );
            if (implemented is not null)
            {
                return Split(implemented.InterfaceType, Stored(implemented, type), arguments);
            }

            arguments = Split(type.BaseType, Stored(type, type), arguments);
        }

        return arguments;
    }

    private static List<List<byte>> Split(TypeReference? parent, Func<byte> next, List<List<byte>> arguments)
    {
        // The first flag is for the base class itself.
        next();
        return parent is GenericInstanceType generic
            ? [.. generic.GenericArguments.Select(argument => Expand(argument, next, arguments))]
            : [];
    }

    private static List<byte> Expand(TypeReference type, Func<byte> next, List<List<byte>> arguments)
    {
        switch (type)
        {
            case GenericParameter { Type: GenericParameterType.Type } parameter
                when parameter.Position < arguments.Count:
                var flags = new List<byte>(arguments[parameter.Position]);
                if (next() == MayBeNull && flags.Count > 0)
                {
                    flags[0] = MayBeNull;
                }

                return flags;
            case GenericInstanceType generic:
                List<byte> own = generic.ElementType.FullName == "System.Nullable`1" ? [] : [next()];
                return [.. own, .. generic.GenericArguments.SelectMany(argument => Expand(argument, next, arguments))];
            case ArrayType or PointerType:
                return [next(), .. Expand(((TypeSpecification)type).ElementType, next, arguments)];
            case FunctionPointerType:
                return [next()];
            case TypeSpecification wrapper:
                return Expand(wrapper.ElementType, next, arguments);
            default:
                return type.IsValueType || type.IsVoid() ? [] : [next()];
        }
    }

    /// <summary>Reads the stored flags one by one. A single flag, or the member's default, stands for all.</summary>
    private static Func<byte> Stored(ICustomAttributeProvider target, IMemberDefinition member)
    {
        var value = ArgumentOf(target, nameof(NullableAttribute)) ?? ContextOf(member);
        if (value is not CustomAttributeArgument[] items)
        {
            return () => (byte)value;
        }

        var flags = new Queue<byte>(items.Select(item => (byte)item.Value));
        return () => flags.TryDequeue(out var flag) ? flag : Unknown;
    }

    private static byte ContextOf(IMemberDefinition? member)
    {
        if (member is null)
        {
            return Unknown;
        }

        return ArgumentOf(member, nameof(NullableContextAttribute)) as byte? ?? ContextOf(member.DeclaringType);
    }

    private static object? ArgumentOf(ICustomAttributeProvider target, string attributeName)
    {
        var attribute = target.CustomAttributes.FirstOrDefault(found => found.AttributeType.Name == attributeName);
        return attribute?.ConstructorArguments is [var only] ? only.Value : null;
    }
}
