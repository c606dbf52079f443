using Plastic.Tool.Api.Comparing;

namespace Plastic.Tool.Api.Packages;

/// <summary>The reports on a framework or an assembly that only one side has.</summary>
internal static class PresenceChanges
{
    public static ApiReport LostFramework(string framework) =>
        Report(
            $"the framework {framework}",
            Finding.Breaking("It was dropped, so projects that target it get another build, or none.")
        );

    public static ApiReport LostAssembly(string name) =>
        Report(
            $"the assembly {name}",
            Finding.Breaking("It was dropped, so code that uses it no longer compiles or loads.")
        );

    public static ApiReport NewFramework(string framework) =>
        Report($"the framework {framework}", Finding.Safe("It is a new target framework."));

    public static ApiReport NewAssembly(string name) =>
        Report($"the assembly {name}", Finding.Safe("It is a new assembly."));

    /// <summary>
    /// Of the changes that a new framework's build has against the one that it takes over from, only breaks count.
    /// </summary>
    public static ApiReport OnlyBreaks(ApiReport report) =>
        report with
        {
            Changes = [.. report.Changes.Where(change => change.IsBreaking)],
        };

    private static ApiReport Report(string subject, Finding finding) => new([ApiChange.About(subject, finding)]);
}
