using Plastic.Hosting;
using Plastic.Model;

namespace Plastic.Extensibility;

/// <summary>A woven assembly, in memory.</summary>
public sealed class WeaveResult
{
    private readonly byte[] _image;
    private readonly byte[]? _symbols;

    internal WeaveResult(
        byte[] image,
        byte[]? symbols,
        IReadOnlyList<TransformationProblem> warnings,
        IReadOnlyList<PlanEntry> plan
    )
    {
        _image = image;
        _symbols = symbols;
        Warnings = warnings;
        Plan = plan;
    }

    /// <summary>What did not stop the weave, but may matter.</summary>
    public IReadOnlyList<TransformationProblem> Warnings { get; }

    /// <summary>What the workers did, class by class, in the order of their calls.</summary>
    public IReadOnlyList<PlanEntry> Plan { get; }

    /// <summary>
    /// Writes the assembly. Symbols that were a file of their own are written beside it, first. No file is ever left
    /// half written.
    /// </summary>
    /// <exception cref="TransformationException">A file cannot be written.</exception>
    public void Save(string assemblyPath)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(assemblyPath);
        try
        {
            if (_symbols is not null)
            {
                AtomicFile.Write(Path.ChangeExtension(assemblyPath, ".pdb"), _symbols);
            }

            AtomicFile.Write(assemblyPath, _image);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new ProblemSite().Failure(
                Codes.Output,
                $"'{assemblyPath}' cannot be written: {e.Message}",
                "Choose a folder that can be written.",
                e
            );
        }
    }
}
