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

        var report = ApiReport.Combine([.. new PackageDiff(older, newer, search).Reports()]);
        if (!older.HasOtherRunTimeAssemblies && !newer.HasOtherRunTimeAssemblies)
        {
            return report;
        }

        return report with
        {
            Unchecked =
            [
                .. report.Unchecked,
                "Only the assemblies that projects compile against were compared, not those behind them in lib or "
                    + "runtimes.",
            ],
        };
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
        var names = older
            .AssemblyNames(oldFramework)
            .Union(newer.AssemblyNames(framework), StringComparer.OrdinalIgnoreCase);
        return ApiReport.Combine([
            .. names.Select(name => CompareAssembly(oldFramework, framework, name).In(name, framework)),
        ]);
    }

    // Projects still compile against it, but their programs have nothing to load.
    private bool IsOnlyReferenceNow(string framework, string name) =>
        older.RunTimeAssemblyNames.Contains(name)
        && !newer.RunTimeAssemblyNames.Contains(name)
        && newer.AssemblyNames(framework).Contains(name);

    private ApiReport CompareAssembly(string oldFramework, string framework, string name) =>
        (older.Read(oldFramework, name, search), newer.Read(framework, name, search)) switch
        {
            (not null, not null) when IsOnlyReferenceNow(framework, name) => PresenceChanges.LostAssembly(name),
            ({ } before, { } after) => ApiLock.Compare(before, after),
            (not null, null) => PresenceChanges.LostAssembly(name),
            (null, not null) => PresenceChanges.NewAssembly(name),
            _ => new ApiReport([]),
        };
}
