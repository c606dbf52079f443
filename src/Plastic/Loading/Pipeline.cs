using Plastic.Model;
using Plastic.Planning;
using Plastic.Reading;
using Plastic.Weaving;

namespace Plastic.Loading;

/// <summary>What both modes do alike: weave, and turn whatever goes wrong into one exception.</summary>
internal static class Pipeline
{
    /// <summary>Weaves even if planning had problems, so that one report has them all.</summary>
    public static List<AssemblyFile> Weave(
        Planner planner,
        CecilTypeSource source,
        Action<WeaveContext>? finish = null,
        byte[]? signingKey = null
    )
    {
        var problems = new List<TransformationProblem>(planner.Problems);
        try
        {
            using var weave = Weaver.Run(source.Catalog, planner.Resolver, planner.Plans, planner.Settings.Options);
            problems.AddRange(weave.Problems);
            if (problems.Count == 0)
            {
                finish?.Invoke(weave);
                return
                [
                    .. weave.Catalog.Inputs.Zip(weave.Catalog.Files, (module, input) =>
                        ImageWriter.Write(module, input, signingKey)
                    ),
                ];
            }
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            problems.Add(
                new ProblemSite().Explain(
                    e,
                    Codes.WeaveFailed,
                    "The weaver",
                    "If the assembly is not damaged, report this as a fault in Plastic."
                )
            );
        }

        throw new TransformationException(problems);
    }

    public static void Reading(IEnumerable<AssemblyFile> files, Action step) => Reading(files, () =>
        {
            step();
            return true;
        });

    /// <summary>Runs a step that reads the inputs, whose metadata may be damaged in ways that show only then.</summary>
    public static T Reading<T>(IEnumerable<AssemblyFile> files, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception e) when (e is not (TransformationException or OutOfMemoryException))
        {
            var names = string.Join(", ", files.Select(file => $"'{file.Path}'"));
            throw new TransformationException(
                new ProblemSite().Explain(
                    e,
                    Codes.NotTransformable,
                    $"Reading {names}",
                    "The file or its symbols may be damaged: build it again."
                )
            );
        }
    }
}
