namespace Plastic.Extensibility;

/// <summary>The bodies that one compiler has in one assembly, and what they may refer to.</summary>
public sealed class SourceBatch
{
    internal SourceBatch(
        IReadOnlyList<SourceUnit> units,
        IReadOnlyList<ReadOnlyMemory<byte>> images,
        IReadOnlyList<string> references
    )
    {
        Units = units;
        ReferenceImages = images;
        ReferencePaths = references;
    }

    /// <summary>The bodies.</summary>
    public IReadOnlyList<SourceUnit> Units { get; }

    /// <summary>
    /// The assemblies under transformation, as planned, and their friends; the first has the units' classes. Those
    /// classes are unsealed, and their members are public and writable. A call through <c>base</c> to one of their
    /// overrides is sent on to the real base.
    /// </summary>
    public IReadOnlyList<ReadOnlyMemory<byte>> ReferenceImages { get; }

    /// <summary>The files of the framework, of the target's references and of the workers.</summary>
    public IReadOnlyList<string> ReferencePaths { get; }

    internal byte[]? Image { get; private set; }

    /// <summary>Hands over the compiled assembly.</summary>
    public void Complete(ReadOnlySpan<byte> image) => Image = image.ToArray();
}
