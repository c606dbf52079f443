namespace Plastic.Extensibility;

/// <summary>One body to compile.</summary>
public sealed class SourceUnit
{
    /// <summary>
    /// The host's method that stands for the rest of the advised method. It has no parameters and the template's
    /// return type; Plastic passes the arguments as they are at that point, and the rest may change them.
    /// </summary>
    public const string ProceedName = "__Proceed";

    /// <summary>
    /// The letter that stands for a dollar sign in the names of the class's own and inherited members in the reference
    /// image.
    /// </summary>
    public const char Dollar = '\u01C2';

    internal SourceUnit(
        SourceBody body,
        string worker,
        string className,
        string name,
        IReadOnlyDictionary<string, string> fieldAliases
    )
    {
        Body = body;
        Worker = worker;
        ClassMetadataName = className;
        Name = name;
        FieldAliases = fieldAliases;
    }

    /// <summary>The code, with its exception type in C# spelling.</summary>
    public SourceBody Body { get; }

    /// <summary>The id of the worker that gave the code.</summary>
    public string Worker { get; }

    /// <summary>The class, as the reference image's metadata names it: <c>Shop.Outer+Inner`1</c>.</summary>
    public string ClassMetadataName { get; }

    /// <summary>An identifier that is unique in the batch: the name of the host's method.</summary>
    public string Name { get; }

    /// <summary>The method of the class in the reference image whose signature the host's method must have.</summary>
    public string TemplateName => Name + "_template";

    /// <summary>
    /// The metadata names of the fields behind auto-properties and captured parameters, by the names that users know.
    /// A field that the host declares under such a name stands for the real one.
    /// </summary>
    public IReadOnlyDictionary<string, string> FieldAliases { get; }

    internal List<string> Errors { get; } = [];

    /// <summary>Refuses the body. Plastic adds the worker, class, member and location.</summary>
    public void ReportError(string cause)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(cause);
        Errors.Add(cause);
    }
}
