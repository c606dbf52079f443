namespace Plastic.Extensibility;

/// <summary>
/// Compiles the text bodies of an assembly. For each <see cref="SourceUnit"/> it emits a <em>host</em>: a class that
/// derives from the unit's class in the reference image, and has one method of the unit's name with the signature of
/// the unit's template. Plastic moves that method into the real class, with its lambdas and nested types, and
/// reads each mention of the host as the real class.
/// </summary>
public interface ISourceCompiler
{
    /// <summary>Changes whenever the same text could compile differently. It is part of the cache's key.</summary>
    string Version { get; }

    /// <summary>
    /// Compiles a batch. It ends by calling <see cref="SourceBatch.Complete"/>, or <see cref="SourceUnit.ReportError"/>
    /// at least once.
    /// </summary>
    void Compile(SourceBatch batch);
}
