using System.Reflection;
using Plastic.Abstractions;
using Plastic.Bridge;
using Plastic.LegacyApi;
using Plastic.Tool.Api;

namespace Plastic.Compat.PublicApi;

public class BaselineTests
{
    private static readonly Dictionary<string, Assembly> Packages = new()
    {
        ["Plastic.Abstractions"] = typeof(Modifiers).Assembly,
        ["Plastic.LegacyApi"] = typeof(IClassTransformation).Assembly,
        ["Plastic.Core"] = typeof(PlasticManager).Assembly,
        ["Plastic.Bridge"] = typeof(BridgeClassTransformation).Assembly,
        ["Plastic.Weaver"] = Assembly.Load("Plastic.Weaver"),
        ["Plastic.Bridge.Compiler"] = Assembly.Load("Plastic.Bridge.Compiler"),
    };

    public static TheoryData<string> Names => [.. Packages.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_public_API_is_that_of_its_baseline(string package) =>
        AssertUnchanged(Packages[package].Location, $"api-baselines/{package}.txt");

    [Theory]
    [MemberData(nameof(Names))]
    public void So_is_that_of_the_build_for_net8(string package) => AssertBuildUnchanged("net8.0", package);

    // This project does not load that assembly, since ASP.NET Core would then replace some of its packages.
    [Theory]
    [InlineData("net8.0")]
    [InlineData("net10.0")]
    public void So_is_that_of_the_package_for_AspNetCore(string framework) =>
        AssertUnchanged(
            Path.Combine(AppContext.BaseDirectory, framework, "Plastic.AspNetCore.dll"),
            "api-baselines/Plastic.AspNetCore.txt"
        );

    [Theory]
    [InlineData("Plastic.Abstractions")]
    [InlineData("Plastic.LegacyApi")]
    public void So_is_that_of_the_build_for_netstandard(string package) =>
        AssertBuildUnchanged("netstandard2.0", package);

    [Theory]
    [MemberData(nameof(Names))]
    public void No_type_of_Cecil_or_Roslyn_is_in_a_public_signature(string package) =>
        Assert.DoesNotMatch(
            @"Mono\.Cecil|Microsoft\.CodeAnalysis",
            File.ReadAllText(Path.Combine(Repository.Root, "api-baselines", package + ".txt"))
        );

    [Theory]
    [InlineData("Plastic.LegacyApi", "Plastic")]
    [InlineData("Plastic.Core", "Plastic.LegacyApi")]
    [InlineData("Plastic.Core", "Microsoft.CodeAnalysis")]
    [InlineData("Plastic.Core", "Mono.Cecil")]
    [InlineData("Plastic.Core", "Plastic.Weaver")]
    [InlineData("Plastic.Core", "Plastic.Bridge")]
    [InlineData("Plastic.Weaver", "Plastic.Bridge")]
    [InlineData("Plastic.Weaver", "Plastic.LegacyApi")]
    [InlineData("Plastic.Weaver", "Microsoft.CodeAnalysis")]
    [InlineData("Plastic.Bridge", "Mono.Cecil")]
    [InlineData("Plastic.Bridge", "Microsoft.CodeAnalysis")]
    [InlineData("Plastic.Bridge", "Plastic.Weaver")]
    [InlineData("Plastic.Bridge", "Plastic.Bridge.Compiler")]
    [InlineData("Plastic.Bridge.Compiler", "Mono.Cecil")]
    [InlineData("Plastic.Bridge.Compiler", "Plastic.Weaver")]
    [InlineData("Plastic.Abstractions", "Plastic")]
    public void A_package_does_not_reference(string package, string other) =>
        Assert.DoesNotContain(Packages[package].GetReferencedAssemblies(), name => name.Name == other);

    [Theory]
    [InlineData("Runtime/Model", "Plans|Planning|Reading|Weaving|Loading|Hosting|Runtime|Embedding")]
    [InlineData("Runtime/Plans", "Planning|Reading|Weaving|Loading|Hosting|Runtime|Embedding")]
    [InlineData("Runtime/Woven", "Plans|Planning|Reading|Weaving|Loading|Hosting|Embedding")]
    [InlineData("Runtime/Embedding", "Planning|Reading|Weaving|Loading|Hosting|Starting")]
    [InlineData("Runtime/Planning", "Reading|Weaving|Loading|Hosting|Embedding")]
    [InlineData("Reading", "Plans|Planning|Weaving|Loading|Hosting|Runtime|Embedding")]
    [InlineData("Runtime/Hosting", "Starting|Embedding")]
    [InlineData("Weaving", "Planning|Loading|Hosting|Embedding|Starting|Building")]
    public void Imports_in_the_engine_run_one_way(string folder, string forbidden) =>
        Assert.All(
            Directory.GetFiles(
                Path.Combine(Repository.Root, "src", "Plastic", folder),
                "*.cs",
                SearchOption.AllDirectories
            ),
            file =>
                Assert.DoesNotMatch(
                    $@"using (Plastic\.({forbidden})\b{(folder is "Reading" or "Weaving" ? "" : "|Mono")})",
                    File.ReadAllText(file)
                )
        );

    /// <summary>A framework for which a library's API differs has a baseline of its own, in a folder of its name.</summary>
    private static void AssertBuildUnchanged(string framework, string package)
    {
        var assembly = Path.Combine(AppContext.BaseDirectory, framework, Path.GetFileName(Packages[package].Location));
        var own = $"api-baselines/{framework}/{package}.txt";
        var hasOwn = File.Exists(Path.Combine(Repository.Root, own));
        AssertUnchanged(assembly, hasOwn ? own : $"api-baselines/{package}.txt");
    }

    private static void AssertUnchanged(string assembly, string baseline)
    {
        var report = ApiLock.Check(assembly, Path.Combine(Repository.Root, baseline), AppContext.BaseDirectory);

        var file = Path.GetRelativePath(Repository.Root, assembly);
        var folder = Path.GetRelativePath(Repository.Root, AppContext.BaseDirectory);
        var breaking = report.HasBreakingChanges ? " --allow-breaking" : "";
        Assert.True(
            report.IsUnchanged,
            $"""
            {report.Text}
            To accept this, run in the repository's root:
            dotnet run --project src/Tool -- api accept {file} --baseline {baseline} --reference {folder}{breaking}
            """
        );
    }
}
