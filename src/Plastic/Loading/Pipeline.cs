using Plastic.Model;
using Plastic.Planning;
using Plastic.Reading;
using Plastic.Weaving;

namespace Plastic.Loading;

/// <summary>The woven assemblies, and what the weaving passes warned of.</summary>
internal sealed record WovenFiles(List<AssemblyFile> Files, List<TransformationProblem> Warnings);

/// <summary>What load time and build time do alike: weave, and turn whatever goes wrong into one exception.</summary>
internal static class Pipeline
{
    /// <summary>Weaves even if planning had problems, so that one report has them all.</summary>
    /// <param name="planner">The planner, after its workers have run.</param>
    /// <param name="source">The assemblies that were planned.</param>
    /// <param name="finish">Makes last changes before the assemblies are written.</param>
    /// <param name="signingKey">The strong-name key pair.</param>
    public static WovenFiles Weave(
        Planner planner,
        CecilTypeSource source,
        Action<WeaveContext>? finish = null,
        byte[]? signingKey = null
    )
    {
        var problems = new List<TransformationProblem>(planner.Problems);
        try
        {
            source.ForgetInputs();
            using var weave = Weaver.Run(source.Catalog, planner.Resolver, planner.Plans, planner.Settings.Options);
            problems.AddRange(weave.Problems);
            if (problems.Count == 0)
            {
                finish?.Invoke(weave);
                return new WovenFiles(WriteImages(weave.Catalog, signingKey), weave.Warnings);
            }
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            const string Remedy = "If the assembly is not damaged, report this as a fault in Plastic.";
            problems.Add(new ProblemSite().Explain(e, Codes.WeaveFailed, "The weaver", Remedy));
        }

        throw new TransformationException(problems);
    }

    /// <inheritdoc cref="Reading{T}" />
    public static void Reading(IEnumerable<AssemblyFile> files, Action step)
    {
        Reading(files, () =>
        {
            step();
            return true;
        });
    }

    /// <summary>Runs a step that reads the inputs. Damaged metadata may show only when it is read.</summary>
    public static T Reading<T>(IEnumerable<AssemblyFile> files, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception e) when (e is not (TransformationException or OutOfMemoryException))
        {
            const string Remedy = "The file or its symbols may be damaged: build it again.";
            var names = string.Join(", ", files.Select(file => $"'{file.Path}'"));
            var problem = new ProblemSite().Explain(e, Codes.NotTransformable, $"Reading {names}", Remedy);
            throw new TransformationException(problem);
        }
    }

    private static List<AssemblyFile> WriteImages(AssemblyCatalog catalog, byte[]? signingKey) =>
        [.. catalog.Inputs.Zip(catalog.Files, (module, input) => ImageWriter.Write(module, input, signingKey))];
}
