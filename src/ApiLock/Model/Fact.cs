namespace Plastic.Tool.Api.Model;

/// <summary>
/// Something about a type, or about the assembly, that no declaration shows. The text is one of the keywords below,
/// for some followed by a value, or else an attribute of the assembly in brackets.
/// </summary>
internal sealed record Fact(string Container, string Text)
{
    /// <summary>The container's members were compiled without nullable annotations.</summary>
    public const string Oblivious = "nullable-oblivious";

    /// <summary>The type has an abstract member that other assemblies cannot see, and so cannot implement.</summary>
    public const string InternalAbstract = "internal-abstract";

    /// <summary>The struct holds no references, unless a type argument brings one.</summary>
    public const string Unmanaged = "unmanaged";

    /// <summary>The position of a type parameter that an unmanaged struct has a field of.</summary>
    public const string Holds = "holds-type-parameter";

    /// <summary>Callers can initialise the struct field by field.</summary>
    public const string PublicFieldsOnly = "public-fields-only";

    /// <summary>The public fields of a type with sequential layout.</summary>
    public const string FieldOrder = "field-order";

    /// <summary>The methods of a COM interface.</summary>
    public const string SlotOrder = "slot-order";

    /// <summary>The element type of an inline array.</summary>
    public const string Element = "element";

    /// <summary>The position and the name of one part of an inline array's element, where that has tuples.</summary>
    public const string ElementName = "element-name";

    /// <summary>The member that Visual Basic uses when code names none, if that is no indexer.</summary>
    public const string DefaultMember = "default-member";

    /// <summary>The type lives in another assembly.</summary>
    public const string Forwarded = "forwarded";

    /// <summary>A member of a base interface that this interface, or a class's internal one, gives a body.</summary>
    public const string Implements = "implements";

    /// <summary>A member of a base interface that this interface makes abstract again.</summary>
    public const string Reabstracts = "reabstracts";

    /// <summary>An interface member that is implemented explicitly, beside a virtual member of its signature.</summary>
    public const string Explicit = "explicit";

    /// <summary>An inherited interface's member, whose calls bypass the class's own member of that signature.</summary>
    public const string Bypasses = "bypasses";

    /// <summary>An interface member, then "to" and the virtual method of another name that implements it.</summary>
    public const string Maps = "maps";

    /// <summary>The type is forwarded to an assembly that is missing, so only its name is known.</summary>
    public const string Unknown = "unknown";

    /// <summary>The type's other facts were worked out without an assembly that they depend on.</summary>
    public const string PartlyUnknown = "partly-unknown";

    /// <summary>The lowest version that the assembly may have.</summary>
    public const string Version = "version";

    /// <summary>The token of the assembly's strong-name key.</summary>
    public const string Key = "key";

    /// <summary>A dependency that was not found when the API was read.</summary>
    public const string MissingAssembly = "missing-assembly";

    /// <summary>Each U+FFFD in a string is that character, and does not stand for an unpaired surrogate.</summary>
    public const string ExactStrings = "exact-strings";

    public static string KeywordOf(string text) => text.Split(' ', 2)[0];

    public static string ValueOf(string text) => text.Split(' ', 2) is [_, var value] ? value : "";
}
