using Mono.Cecil;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>
/// Writes the attributes that are API, in PublicApiGenerator's order and spelling, so that the trailer need not repeat
/// them.
/// </summary>
internal sealed class AttributeWriter(BaselineFormat format)
{
    /// <summary>
    /// Attributes that only tell how an async iterator is implemented, and that PublicApiGenerator would print.
    /// </summary>
    public static readonly IReadOnlyList<string> OfAsyncIterators =
    [
        KnownAttributes.Compiler + "AsyncIteratorStateMachineAttribute",
        KnownAttributes.Compiler + "EnumeratorCancellationAttribute",
    ];

    // The traces of an implementation, and the encodings of what a declaration says with a keyword.
    private static readonly HashSet<string> Hidden =
    [
        .. OfAsyncIterators,
        .. FullNames(KnownAttributes.Compiler, "AsyncStateMachine IteratorStateMachine CompilerGenerated"),
        .. FullNames(KnownAttributes.Compiler, "CompilerFeatureRequired Dynamic Extension ExtensionMarker IsByRefLike"),
        .. FullNames(KnownAttributes.Compiler, "IsReadOnly IsUnmanaged NativeInteger Nullable NullableContext"),
        .. FullNames(KnownAttributes.Compiler, "RequiredMember RequiresLocation"),
        .. FullNames("System.", "ParamArray CodeDom.Compiler.GeneratedCode ComponentModel.EditorBrowsable"),
        .. FullNames("System.", "Reflection.DefaultMember"),
        .. FullNames("System.Diagnostics.", "DebuggerNonUserCode DebuggerStepThrough"),
    ];

    // The compiler adds these to keep older compilers away.
    private static readonly HashSet<string> CompilerObsoletions =
    [
        "Types with embedded references are not supported in this version of your compiler.",
        "Constructors of types with required members are not supported in this version of your compiler.",
    ];

    /// <summary>The full names of the attributes whose arguments need an assembly that is missing.</summary>
    public HashSet<string> Undecodable { get; } = [];

    public static AttributeEffect EffectOf(CustomAttribute attribute) => KnownAttributes.EffectOf(NameOf(attribute));

    /// <summary>
    /// Writes each attribute in brackets, followed by a space. The prefix is a target such as "return: ".
    /// </summary>
    public string WriteAll(ICustomAttributeProvider? target, string prefix = "")
    {
        if (target is null)
        {
            return "";
        }

        var attributes = target
            .CustomAttributes.Where(IsApi)
            .Select(attribute => (Name: attribute.AttributeType.FullName, Text: Write(attribute)))
            .OrderBy(attribute => attribute.Name, StringComparer.Ordinal)
            .ThenBy(attribute => attribute.Text, StringComparer.Ordinal)
            .Select(attribute => attribute.Text);
        if (format >= BaselineFormat.Second)
        {
            attributes = attributes.Concat(FlagAttributes.Of(target)).Concat(TupleNames(target));
        }

        return string.Concat(attributes.Select(text => $"[{prefix}{text}] "));
    }

    public string Write(CustomAttribute attribute)
    {
        var name = NameOf(attribute);
        if (!CanDecode(attribute))
        {
            Undecodable.Add(attribute.AttributeType.FullName);
            return $"{name}({KnownAttributes.UncheckedArguments})";
        }

        // The attributes that the lock knows take each argument in one type only.
        var showsTypes = format >= BaselineFormat.Second && KnownAttributes.EffectOf(name) == AttributeEffect.Unknown;
        IEnumerable<string> Named(IEnumerable<CustomAttributeNamedArgument> arguments) =>
            arguments
                .OrderBy(argument => argument.Name, StringComparer.Ordinal)
                .Select(argument => $"{argument.Name}={AttributeValues.Write(argument.Argument, showsTypes)}");

        var positional = attribute.ConstructorArguments.Select(argument => AttributeValues.Write(argument, showsTypes));
        var all = string.Join(", ", positional.Concat(Named(attribute.Fields)).Concat(Named(attribute.Properties)));
        return all == "" ? name : $"{name}({all})";
    }

    private static IEnumerable<string> FullNames(string prefix, string names) =>
        names.Split(' ').Select(name => $"{prefix}{name}Attribute");

    // Cecil needs an enum's size to read an argument of it, and rejects the placeholder for a missing one.
    private static bool CanDecode(CustomAttribute attribute)
    {
        try
        {
            return attribute.ConstructorArguments is not null;
        }
        catch (ArgumentException) when (attribute.AttributeType.Module.MetadataResolver is MissingTypes { Uses: > 0 })
        {
            return false;
        }
    }

    private static string NameOf(CustomAttribute attribute)
    {
        var name = TypeNameWriter.Plain(attribute.AttributeType);
        return name.EndsWith("Attribute", StringComparison.Ordinal) ? name[..^"Attribute".Length] : name;
    }

    private static bool IsApi(CustomAttribute attribute)
    {
        if (Hidden.Contains(attribute.AttributeType.FullName) || IsCompilerObsoletion(attribute))
        {
            return false;
        }

        // The compiler honours its attributes by name, so a library's internal copy of one counts.
        var isHonoured = EffectOf(attribute) is not (AttributeEffect.Unknown or AttributeEffect.None);
        return isHonoured || attribute.AttributeType.Resolve()?.IsVisible() != false;
    }

    private static bool IsCompilerObsoletion(CustomAttribute attribute) =>
        attribute.AttributeType.FullName == "System.ObsoleteAttribute"
        && attribute.ConstructorArguments is [{ Value: string message }, ..]
        && CompilerObsoletions.Contains(message);

    // C# has no place for the attributes of an interface in a base list, or of a constraint.
    private static IEnumerable<string> TupleNames(ICustomAttributeProvider target)
    {
        IEnumerable<(TypeReference Type, CustomAttribute? Names)> uses = target switch
        {
            TypeDefinition type => type.Interfaces.Select(entry =>
                (entry.InterfaceType, entry.Marker("TupleElementNames"))
            ),
            GenericParameter parameter => parameter.Constraints.Select(entry =>
                (entry.ConstraintType, entry.Marker("TupleElementNames"))
            ),
            _ => [],
        };
        return from use in uses
            where use.Names is not null && use.Type.Resolve()?.IsVisible() != false
            let names = AttributeValues.Write(use.Names.ConstructorArguments[0], showsType: false)
            orderby use.Type.FullName
            select $"{KnownAttributes.TupleNamesOf}(typeof({TypeNameWriter.Plain(use.Type)}), {names})";
    }
}
