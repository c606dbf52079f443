using Plastic.Tool.Api.Reading;

namespace Plastic.Tool.Api.Packages;

/// <summary>Compares two NuGet packages, framework by framework.</summary>
internal sealed class PackageDiff(PackageFile older, PackageFile newer, DependencySearch search)
{
    /// <exception cref="InputException">A package, or an assembly in it, cannot be read.</exception>
    public static ApiReport Compare(string oldPath, string newPath, DependencySearch search)
    {
        InputFile.RequireFolders(search.Folders);
        using var older = PackageFile.Open(oldPath);
        using var newer = PackageFile.Open(newPath);
        if (older.TargetFrameworks.Count == 0 && newer.TargetFrameworks.Count == 0)
        {
            throw new InputException(
                $"Neither '{oldPath}' nor '{newPath}' has an assembly under lib or ref, so there is no API to compare."
            );
        }

        var diff = new PackageDiff(older, newer, search);
        return ApiReport.Combine([.. diff.Reports(), .. diff.RunTimeReports()]);
    }

    private IEnumerable<ApiReport> Reports()
    {
        foreach (var framework in older.TargetFrameworks.Union(newer.TargetFrameworks).Order(StringComparer.Ordinal))
        {
            if (!newer.TargetFrameworks.Contains(framework))
            {
                yield return PresenceChanges.LostFramework(framework);
            }
            else if (older.TargetFrameworks.Contains(framework))
            {
                yield return CompareFramework(framework, framework);
            }
            else
            {
                yield return PresenceChanges.NewFramework(framework);
                if (Frameworks.Nearest(framework, older.TargetFrameworks) is { } previous)
                {
                    yield return PresenceChanges.OnlyBreaks(CompareFramework(previous, framework));
                }
            }
        }
    }

    private ApiReport CompareFramework(string oldFramework, string framework)
    {
        var before = older.ToCompile(oldFramework);
        var after = newer.ToCompile(framework);
        var names = before.Assemblies.Keys.Union(after.Assemblies.Keys, StringComparer.OrdinalIgnoreCase);
        return ApiReport.Combine([.. names.Select(name => CompareAssembly(before, after, name).In(name, framework))]);
    }

    private ApiReport CompareAssembly(PackageAssets old, PackageAssets current, string name) =>
        (older.Read(old, name, search), newer.Read(current, name, search)) switch
        {
            ({ } before, { } after) => ApiLock.Compare(before, after),
            (not null, null) => PresenceChanges.LostAssembly(name),
            (null, not null) => PresenceChanges.NewAssembly(name),
            _ => new ApiReport([]),
        };

    // A program may load other assemblies than it was compiled against: those in lib behind ref, or in runtimes.
    private IEnumerable<ApiReport> RunTimeReports()
    {
        var frameworks = older.AllFrameworks.Union(newer.AllFrameworks).Order(StringComparer.Ordinal);
        string?[] runtimes = [null, .. older.Runtimes.Union(newer.Runtimes).Order(StringComparer.Ordinal)];
        foreach (var framework in frameworks)
        {
            var compiled = older.ToCompile(framework);
            var compiledNow = newer.ToCompile(framework);
            HashSet<(string Before, string After)> compared = [(compiled.Folder, compiledNow.Folder)];
            foreach (var runtime in runtimes)
            {
                var before = older.ToRun(framework, runtime);
                var after = newer.ToRun(framework, runtime);

                // A framework that is lost is reported already.
                if (compiledNow.Folder == "" || !compared.Add((before.Folder, after.Folder)))
                {
                    continue;
                }

                var label = runtime is null ? $"{framework} at run time" : $"{framework} on {runtime}";
                foreach (var name in compiled.Assemblies.Keys.Where(before.Assemblies.ContainsKey))
                {
                    yield return CompareAtRunTime(compiled, before, after, name).In(name, label);
                }
            }
        }
    }

    // Such an assembly may have more public members than projects could compile against. Those are no API.
    private ApiReport CompareAtRunTime(PackageAssets compiled, PackageAssets old, PackageAssets current, string name)
    {
        if (older.Read(compiled, name, search) is not { } contract || older.Read(old, name, search) is not { } before)
        {
            return new ApiReport([]);
        }

        if (newer.Read(current, name, search) is not { } after)
        {
            return PresenceChanges.LostAssembly(name);
        }

        var report = PresenceChanges.OnlyBreaks(ApiLock.Compare(before, after));
        if (report.IsUnchanged)
        {
            return report;
        }

        var usable = contract.Baseline.Api.Declarations.Select(declaration => declaration.Place).ToHashSet();
        var unusable = before
            .Baseline.Api.Declarations.Where(declaration => !usable.Contains(declaration.Place))
            .Select(declaration => declaration.Line)
            .ToHashSet();
        return report with { Changes = [.. report.Changes.Where(change => !unusable.Contains(change.BaselineLine))] };
    }
}
