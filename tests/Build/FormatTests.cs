namespace Plastic.Build.Tests;

public class FormatTests
{
    /// <summary>What Projects/Format1 prints.</summary>
    internal static readonly string[] Output =
    [
        "constructed SubTill injected",
        "fields injected 7 14",
        "advice 113 33",
        "by reference 24 -4 4",
        "async 43 49",
        "old advised extended",
        "rang Format1.Parts.SubTill",
    ];

    // Formats/Format1.dll is Projects/Format1, woven once. It stands for users' assemblies: never weave it again to make this pass.
    [Fact]
    public void An_assembly_woven_in_format_1_runs_on_this_release()
    {
        var (frozen, folder) = (
            Path.Combine(Repository.Root, "tests", "Build", "Formats", "Format1.dll"),
            Fixture.NewFolder()
        );
        string[] libraries =
        [
            "Plastic",
            "Plastic.Abstractions",
            "Plastic.Bridge",
            "Plastic.LegacyApi",
            "Microsoft.Extensions.DependencyInjection.Abstractions",
            "Microsoft.Extensions.Logging.Abstractions",
        ];

        // Neither Cecil nor Roslyn is there to be loaded.
        Array.ForEach(libraries, name =>
            File.Copy(Path.Combine(AppContext.BaseDirectory, name + ".dll"), Path.Combine(folder, name + ".dll"))
        );
        File.Copy(
            Path.ChangeExtension(typeof(FormatTests).Assembly.Location, ".runtimeconfig.json"),
            Path.Combine(folder, "Format1.runtimeconfig.json")
        );
        File.Copy(frozen, Path.Combine(folder, "Format1.dll"));

        Assert.Equal(Output, Command.Run(Path.Combine(folder, "Format1.dll")));
        Assert.NotEqual(0, Woven.Jit(Built.Start(frozen)));
    }
}
