using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;
using Mono.Cecil;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>Writes the attributes that are API, in PublicApiGenerator's order and spelling, so that the trailer need not repeat them.</summary>
internal static class AttributeWriter
{
    /// <summary>Attributes that only tell how an async iterator is implemented, and that PublicApiGenerator would print.</summary>
    public static readonly IReadOnlyList<string> OfAsyncIterators =
    [
        KnownAttributes.Compiler + "AsyncIteratorStateMachineAttribute",
        KnownAttributes.Compiler + "EnumeratorCancellationAttribute",
    ];

    // The traces of an implementation, and the encodings of what a declaration says with a keyword.
    private static readonly HashSet<string> Hidden =
    [
        .. OfAsyncIterators,
        .. (
            "AsyncStateMachine IteratorStateMachine CompilerGenerated CompilerFeatureRequired Dynamic Extension ExtensionMarker IsByRefLike "
            + "IsReadOnly IsUnmanaged NativeInteger Nullable NullableContext RequiredMember RequiresLocation"
        )
            .Split(' ')
            .Select(name => $"{KnownAttributes.Compiler}{name}Attribute"),
        .. (
            "ParamArray CodeDom.Compiler.GeneratedCode ComponentModel.EditorBrowsable Reflection.DefaultMember "
            + "Diagnostics.DebuggerNonUserCode Diagnostics.DebuggerStepThrough"
        )
            .Split(' ')
            .Select(name => $"System.{name}Attribute"),
    ];

    // The compiler adds these to keep older compilers away.
    private static readonly HashSet<string> CompilerObsoletions =
    [
        "Types with embedded references are not supported in this version of your compiler.",
        "Constructors of types with required members are not supported in this version of your compiler.",
    ];

    /// <summary>Writes each attribute in brackets, followed by a space. <paramref name="prefix"/> is a target such as "return: ".</summary>
    public static string Write(ICustomAttributeProvider? target, string prefix = "") =>
        target is not { HasCustomAttributes: true }
            ? ""
            : string.Concat(
                target
                    .CustomAttributes.Where(IsApi)
                    .Select(attribute => (Name: attribute.AttributeType.FullName, Text: Write(attribute)))
                    .OrderBy(attribute => attribute.Name, StringComparer.Ordinal)
                    .ThenBy(attribute => attribute.Text, StringComparer.Ordinal)
                    .Select(attribute => $"[{prefix}{attribute.Text}] ")
            );

    public static string Write(CustomAttribute attribute)
    {
        static IEnumerable<string> Named(IEnumerable<CustomAttributeNamedArgument> arguments) =>
            arguments
                .OrderBy(argument => argument.Name, StringComparer.Ordinal)
                .Select(argument => $"{argument.Name}={Value(argument.Argument)}");

        var arguments = string.Join(
            ", ",
            attribute
                .ConstructorArguments.Select(Value)
                .Concat(Named(attribute.Fields))
                .Concat(Named(attribute.Properties))
        );
        return NameOf(attribute) + (arguments == "" ? "" : $"({arguments})");
    }

    public static AttributeEffect EffectOf(CustomAttribute attribute) => KnownAttributes.EffectOf(NameOf(attribute));

    public static string TypeName(TypeReference type) => new TypeNameWriter(null, []).Write(type, null);

    private static string NameOf(CustomAttribute attribute)
    {
        var name = TypeName(attribute.AttributeType);
        return name.EndsWith("Attribute", StringComparison.Ordinal) ? name[..^"Attribute".Length] : name;
    }

    // The compiler honours its attributes by name, so a library's internal copy of one counts.
    private static bool IsApi(CustomAttribute attribute) =>
        !Hidden.Contains(attribute.AttributeType.FullName)
        && !(
            attribute.AttributeType.FullName == "System.ObsoleteAttribute"
            && attribute.ConstructorArguments is [{ Value: string message }, ..]
            && CompilerObsoletions.Contains(message)
        )
        && (
            EffectOf(attribute) is not (AttributeEffect.Unknown or AttributeEffect.None)
            || attribute.AttributeType.Resolve()?.IsVisible() != false
        );

    private static string Value(CustomAttributeArgument argument) =>
        argument.Value switch
        {
            CustomAttributeArgument boxed => Value(boxed),
            CustomAttributeArgument[] { Length: 0 } => $"new {TypeName(argument.Type.GetElementType())}[0]",
            CustomAttributeArgument[] elements =>
                $"new {TypeName(argument.Type)} {{ {string.Join(", ", elements.Select(Value))} }}",
            TypeReference type => SyntaxFactory.ParseTypeName(TypeName(type)).ContainsDiagnostics
                ? Literals.Of(type.FullName)
                : $"typeof({TypeName(type)})",
            not (null or string) when !argument.Type.IsPrimitive && argument.Type.Resolve() is { IsEnum: true } type =>
                EnumValue(type, argument.Value),
            var value => Literals.Of(value),
        };

    private static string EnumValue(TypeDefinition type, object value)
    {
        static long Bits(object constant) =>
            constant is ulong large ? unchecked((long)large) : Convert.ToInt64(constant, CultureInfo.InvariantCulture);

        var bits = Bits(value);
        var members = type
            .Fields.Where(field => field.HasConstant)
            .Select(field => (Name: $"{TypeName(type)}.{Literals.Identifier(field.Name)}", Bits: Bits(field.Constant)))
            .ToList();
        if (members.Find(member => member.Bits == bits).Name is { } exact)
        {
            return exact;
        }

        var flags = members.FindAll(member => (bits & member.Bits) == member.Bits);
        return flags.Count > 0 && flags.Aggregate(0L, (all, member) => all | member.Bits) == bits
            ? string.Join(" | ", flags.Select(member => member.Name))
            : $"({TypeName(type)})({Literals.Of(value)})";
    }
}
