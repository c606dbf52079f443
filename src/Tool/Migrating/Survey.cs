using Mono.Cecil;
using Plastic.Bridge;
using Plastic.Tool.Api.Reading;

namespace Plastic.Tool.Migrating;

/// <summary>An old worker, with each use of the legacy API in the code that it reaches.</summary>
internal sealed record OldWorker(string Name, IReadOnlyList<LegacyUse> Uses)
{
    public Dialect Dialect { get; private init; } = Dialect.None;

    public OldWorker Under(Dialect dialect) =>
        new(Name, [.. Uses.Select(use => use with { Dialect = dialect })]) { Dialect = dialect };
}

/// <summary>What is left to migrate in an assembly.</summary>
/// <param name="Workers">Its old workers, by name. An abstract class is not one.</param>
/// <param name="OtherUses">Uses of the legacy API in code that none of them reaches.</param>
/// <param name="Warnings">What could not be read.</param>
/// <param name="MissingBase">
/// An assembly that has a base class and was not found, so that there may be more workers.
/// </param>
internal sealed record Survey(
    IReadOnlyList<OldWorker> Workers,
    IReadOnlyList<LegacyUse> OtherUses,
    IReadOnlyList<string> Warnings,
    string? MissingBase
)
{
    /// <summary>Reads the assembly as data: none of it is loaded or run.</summary>
    /// <exception cref="InputException">The assembly is missing or damaged.</exception>
    public static Survey Read(string path, IReadOnlyList<string> dependencyFolders, string? packageFolder)
    {
        InputFile.RequireFolders(dependencyFolders);
        return AssemblyFile.Guard(path, () =>
        {
            var module = DependencyResolver.Open(path, dependencyFolders, packageFolder).MainModule;
            var types = new TypeGraph(
                module,
                path,
                [Path.GetDirectoryName(Path.GetFullPath(path))!, .. dependencyFolders]
            );
            List<LegacyUse> UsesIn(IEnumerable<MethodDefinition> methods) =>
                [
                    .. methods
                        .SelectMany(method => LegacyUse.In(method, types))
                        .OrderBy(use => use.File ?? use.Method, StringComparer.Ordinal)
                        .ThenBy(use => use.Line),
                ];

            var declared = module.GetTypes().Select(types.Resolve).OfType<TypeDefinition>().ToList();
            var workers = declared.FindAll(types.IsOldWorker);
            var missingBase = types.FirstMissing;
            var reached = workers
                .OrderBy(TypeGraph.NameOf, StringComparer.Ordinal)
                .Select(type => (Type: type, Methods: WorkerCode.From(type, types)))
                .ToList();
            return new Survey(
                reached.ConvertAll(worker => new OldWorker(TypeGraph.NameOf(worker.Type), UsesIn(worker.Methods))),
                UsesIn(declared.SelectMany(type => type.Methods).Except(reached.SelectMany(worker => worker.Methods))),
                [.. types.Warnings],
                missingBase
            );
        });
    }

    /// <summary>Gives each worker the dialect that it is added with, or else the one that is assumed.</summary>
    public Survey WithDialects(Registrations registrations, Dialect? assumed)
    {
        var warnings = Warnings.ToList();
        if (assumed is null)
        {
            warnings.AddRange(
                registrations.Unread.Select(method =>
                    $"{method} adds a worker whose class or options are known only when it runs. "
                    + "Name its dialect with --dialect."
                )
            );
        }

        var workers = new List<OldWorker>();
        foreach (var worker in Workers)
        {
            var dialect = assumed ?? Dialect.None;
            var options = registrations.Of(worker.Name).ToList();
            if (options is [var only] && Dialect.All.Count(one => only.HasFlag(one.Version)) <= 1)
            {
                dialect = Dialect.Of(only);
            }
            else if (options.Count > 0 && assumed is null)
            {
                warnings.Add($"{worker.Name} is added with several dialects. Choose one with --dialect.");
            }

            workers.Add(worker.Under(dialect));
        }

        return this with
        {
            Workers = workers,
            Warnings = warnings,
        };
    }
}
