namespace Plastic.Extensibility;

/// <summary>Takes code as text, for a compiler that the caller supplies. Plastic implements this.</summary>
public interface ISourceTarget
{
    /// <summary>
    /// Adds code to the plan; it compiles when the assembly is finished. A class takes
    /// <see cref="SourceRole.Construction"/>, and a method each other role.
    /// </summary>
    void AddSource(SourceBody body);
}
