using Plastic.Tool.Api.Baselines;
using Plastic.Tool.Api.Model;
using Plastic.Tool.Api.Reading;

namespace Plastic.Tool.Api;

/// <summary>
/// A baseline that accepting would write. Its content is made on demand, since a check does not need it.
/// </summary>
internal sealed record BaselineUpdate(string Path, Func<Baseline> Content);

/// <summary>How some libraries differ from their baselines, and what accepting them would do to the files.</summary>
internal sealed record LockState(ApiReport Report, IReadOnlyList<BaselineUpdate> Updates)
{
    /// <summary>The baselines of libraries and frameworks that are gone.</summary>
    public IReadOnlyList<string> Obsolete { get; init; } = [];

    /// <summary>The baseline of each library, so a file that several share is listed for each.</summary>
    public IReadOnlyList<string> ComparedFiles { get; init; } = [];

    /// <summary>Whether there was any baseline to compare with.</summary>
    public bool HasBaseline { get; init; } = true;

    /// <summary>Compares an assembly with one file, which need not exist.</summary>
    /// <exception cref="InputException">The assembly or the file cannot be read.</exception>
    public static LockState Of(ApiSurface surface, string path, BaselineOptions options) =>
        Compare(surface, path, options) with
        {
            ComparedFiles = [path],
        };

    public static LockState Combine(IReadOnlyList<LockState> states) =>
        new(
            ApiReport.Combine([.. states.Select(state => state.Report)]),
            [.. states.SelectMany(state => state.Updates)]
        )
        {
            Obsolete = [.. states.SelectMany(state => state.Obsolete)],
            ComparedFiles = [.. states.SelectMany(state => state.ComparedFiles)],
            HasBaseline = states.Any(state => state.HasBaseline),
        };

    /// <summary>
    /// Writes the baselines. All are made first, so that a library which cannot be read changes no file.
    /// </summary>
    /// <exception cref="InputException">A library cannot be read, or a file cannot be written.</exception>
    public void Accept()
    {
        var contents = Updates.Select(update => update.Content()).ToList();
        foreach (var sharing in Updates.GroupBy(update => update.Path))
        {
            var isForAll =
                sharing.Count() == ComparedFiles.Count(path => path == sharing.Key)
                && sharing.DistinctBy(update => update.Content().Text).Count() == 1;
            if (!isForAll)
            {
                throw new InputException(
                    $"The frameworks have different APIs, so '{sharing.Key}' cannot record them all. Name a folder "
                        + "after --baseline, or one compiled .dll."
                );
            }
        }

        foreach (var (update, content) in Updates.Zip(contents))
        {
            BaselineFile.Write(update.Path, content);
        }

        foreach (var path in Obsolete)
        {
            File.Delete(path);
        }
    }

    private static LockState Compare(ApiSurface surface, string path, BaselineOptions options)
    {
        var (approved, baseline) = ReadExisting(path, options);
        if (approved is not null)
        {
            var (differences, updated) = approved.Compare(surface, options.ExcludedAttributes);
            return new(differences, differences.IsUnchanged ? [] : [new(path, () => updated)]);
        }

        if (baseline is null)
        {
            var created = surface.Baseline;
            var blank = new ApiReport([]) { Unchecked = [.. surface.MissingAssemblies.Select(ApiLock.Unchecked)] };
            return new(blank, [new(path, () => created)]) { HasBaseline = false };
        }

        var report = ApiLock.Compare(baseline, surface);
        var canBeCompleted = baseline
            .Api.FactValues(Declaration.Global, Fact.MissingAssembly)
            .Except(surface.MissingAssemblies)
            .Any();
        var isOutdated = baseline.Api.Format != BaselineFormat.Current || baseline.Api.MayLackSurrogates;
        var isCurrent = report.IsUnchanged && !isOutdated && !canBeCompleted;
        return new(report, isCurrent ? [] : [new(path, () => surface.Baseline with { Header = baseline.Header })]);
    }

    private static (ApprovedFile? Approved, Baseline? Baseline) ReadExisting(string path, BaselineOptions options)
    {
        if (!File.Exists(path))
        {
            return default;
        }

        try
        {
            var mayBeApproved = options.IsApproved || ApprovedFile.HasUsualName(path);
            var approved = mayBeApproved ? BaselineFile.Read(path, ApprovedFile.Parse) : null;
            return (approved, approved is null ? BaselineFile.Read(path) : null);
        }
        catch (InputException error)
        {
            if (!options.IgnoresDamage(error))
            {
                throw;
            }

            return default;
        }
    }
}
