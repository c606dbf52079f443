namespace Plastic;

/// <summary>What a listener is told of a class that is about to load.</summary>
public sealed class ClassLoading
{
    internal ClassLoading(string className, ClassKind kind, string disassembly)
    {
        ClassName = className;
        Kind = kind;
        Disassembly = disassembly;
    }

    /// <summary>The class's full name.</summary>
    public string ClassName { get; }

    /// <summary>Where the class comes from.</summary>
    public ClassKind Kind { get; }

    /// <summary>Its members and their IL, as text for people.</summary>
    public string Disassembly { get; }
}
