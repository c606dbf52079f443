using Plastic.Tool.Api.Baselines;
using Plastic.Tool.Api.Comparing;
using Plastic.Tool.Api.Model;
using Plastic.Tool.Api.Reading;

namespace Plastic.Tool.Api;

/// <summary>Compares an assembly with a baseline, or with an older assembly.</summary>
internal static class ApiLock
{
    /// <exception cref="InputException">The assembly, a dependency or the baseline cannot be read.</exception>
    public static ApiReport Check(
        string assemblyPath,
        string baselinePath,
        params IReadOnlyList<string> dependencyFolders
    )
    {
        var baseline = BaselineFile.Read(baselinePath);
        var surface = ApiSurface.Read(assemblyPath, new DependencySearch { Folders = dependencyFolders });
        return Compare(baseline, surface);
    }

    /// <summary>
    /// Reads the assembly in the baseline's format, so that what that format lacks is on neither side.
    /// </summary>
    public static ApiReport Compare(Baseline baseline, ApiSurface surface)
    {
        var keepsSurrogates = !baseline.Api.MayLackSurrogates;
        var current = surface.BaselineIn(baseline.Api.Format, keepsSurrogates);
        var types = surface.TypesIn(baseline.Api.Format, keepsSurrogates);
        return Compare(baseline, types, current, surface);
    }

    public static ApiReport Compare(ApiSurface older, ApiSurface newer)
    {
        var report = Compare(older.Baseline, older.TypesIn(BaselineFormat.Current), newer.Baseline, newer);
        var missing = older.MissingAssemblies.Union(newer.MissingAssemblies);
        return report with { Unchecked = [.. missing.Select(Unchecked)] };
    }

    /// <summary>Compares two baselines of one format. The second is that of <paramref name="surface"/>.</summary>
    public static ApiReport Compare(Baseline before, ITypeCatalog typesBefore, Baseline after, ApiSurface surface)
    {
        List<ApiChange> changes = [];
        if (before.Text != after.Text)
        {
            var scope = new Scope(
                new ApiView(before.Api, typesBefore),
                new ApiView(after.Api, surface.TypesIn(after.Api.Format, !after.Api.MayLackSurrogates))
            );
            changes = AssemblyFile.Guard(surface.Path, () => ApiComparison.Run(before, after, scope));
        }

        var unrecorded = before
            .Api.FactValues(Declaration.Global, Fact.MissingAssembly)
            .Except(surface.MissingAssemblies)
            .Select(name => Unchecked(name, "was not found when the earlier API was read"));
        return new ApiReport(changes) { Unchecked = [.. unrecorded, .. surface.MissingAssemblies.Select(Unchecked)] };
    }

    /// <summary>Says what cannot be checked without an assembly.</summary>
    public static string Unchecked(string missingAssembly) => Unchecked(missingAssembly, "was not found");

    private static string Unchecked(string missingAssembly, string cause) =>
        $"The assembly {missingAssembly} {cause}, so its types were compared by name. Their bases, members and "
        + "fields went unchecked, and so did the arguments of attributes that take its enums.";
}
