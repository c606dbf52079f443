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

    /// <summary>
    /// A file that was woven once, and stands for users' assemblies: never weave it again to make a test pass. Each
    /// Format1.dll is Projects/Format1, and Format1Subclass/Branch.dll is Projects/Upgrade/Branch.
    /// </summary>
    internal static string Frozen(string file) => Path.Combine(Repository.Root, "tests", "Build", "Formats", file);

    [Theory]
    [InlineData("Format1.dll")]
    [InlineData("Format2/Format1.dll")]
    public void An_assembly_of_each_format_runs_on_this_release_without_a_warning(string file)
    {
        var frozen = Frozen(file);
        var folder = Fixture.NewFolder();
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
