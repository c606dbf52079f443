using System.IO.Compression;
using System.Text.Json.Nodes;

namespace Plastic.Tool.Tests;

public sealed class ApiDiffTests : IDisposable
{
    private const string Original =
        "public class Cart { public void Add(string sku) {} public struct Line { int _a; } }";
    private readonly Workspace _workspace = new();
    private int _packages;

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("{} ", "{ _ = sku; } ", 0, "patch")]
    [InlineData("{} ", "{} public int Count; ", 0, "minor")]
    [InlineData("sku", "code", 1, "major")]
    public void The_report_ends_with_the_version_step(string original, string changed, int exitCode, string step)
    {
        string[] arguments =
        [
            _workspace.Compile(Original),
            _workspace.Compile(Original.Replace(original, changed)),
            "--allow-additions",
        ];

        var run = Diff(arguments);

        Assert.Equal(exitCode, run.ExitCode);
        Assert.EndsWith($"Version step: {step}.\n", run.Out);
        Assert.Equal(step, (string)JsonNode.Parse(Diff([.. arguments, "--format", "json"]).Out)!["versionStep"]);
    }

    [Fact]
    public void A_change_in_several_frameworks_is_listed_once()
    {
        var before = _workspace.Compile(Original);
        var after = _workspace.Compile(Original.Replace("sku", "code"));

        var run = Diff(
            Package(("lib/net8.0/Sample.dll", before), ("lib/netstandard2.0/Sample.dll", before)),
            Package(("lib/net8.0/Sample.dll", after), ("lib/NetStandard20/Sample.dll", after))
        );

        Assert.Contains("breaking: Cart.Add\n  In Sample, for net8.0, netstandard2.0.\n", run.Out);
        Assert.Contains("Failed: 1 breaking change against", run.Out);
    }

    [Theory]
    [InlineData(
        "lib/net8.0/Sample.dll lib/net6.0/Sample.dll",
        "lib/net8.0/Sample.dll",
        "breaking: the framework net6.0"
    )]
    [InlineData("lib/net8.0/Sample.dll lib/net8.0/More.dll", "lib/net8.0/Sample.dll", "breaking: the assembly More")]
    [InlineData("lib/net6.0/Sample.dll", "lib/net6.0/Sample.dll lib/net8.0/_._", "breaking: the assembly Sample")]
    [InlineData("lib/net6.0/Sample.dll", "lib/net6.0/Sample.dll lib/net8.0/Sample.dll", "Passed: 1 addition")]
    [InlineData(
        "lib/net8.0/Sample.dll lib/net8.0/de/Sample.resources.dll",
        "ref/net8.0/Sample.dll lib/net8.0/Sample.dll",
        "Passed: no changes"
    )]
    [InlineData(
        "ref/net8.0/Sample.dll lib/net8.0/Sample.dll",
        "ref/net8.0/Sample.dll",
        "breaking: the assembly Sample"
    )]
    [InlineData("lib/net8.0/Sample.dll runtimes/win/lib/net8.0/Sample.dll", "lib/net8.0/Sample.dll", "Passed: no")]
    [InlineData(
        "ref/net8.0/Sample.dll runtimes/win/lib/net8.0/Sample.dll runtimes/unix/lib/net8.0/Sample.dll",
        "ref/net8.0/Sample.dll runtimes/win/lib/net8.0/Sample.dll",
        "breaking: the assembly Sample\n  In Sample, for net8.0 on unix."
    )]
    [InlineData(
        "ref/net8.0/Sample.dll runtimes/linux-x64/lib/net8.0/Sample.dll",
        "ref/net8.0/Sample.dll runtimes/unix/lib/net8.0/Sample.dll",
        "Passed: no"
    )]
    [InlineData(
        "ref/net6.0/Sample.dll lib/net6.0/Sample.dll",
        "ref/net6.0/Sample.dll lib/net8.0/Sample.dll",
        "breaking: the assembly Sample\n  In Sample, for net6.0 at run time."
    )]
    public void Frameworks_and_assemblies_may_come_but_not_go(string before, string after, string expected)
    {
        var assembly = _workspace.Compile(Original);
        string Of(string entries) => Package([.. entries.Split(' ').Select(name => (name, assembly))]);

        Assert.Contains(expected, Diff(Of(before), Of(after), "--allow-additions").Out);
    }

    [Theory]
    [InlineData("ref/net8.0", "lib/net8.0", "net8.0 at run time")]
    [InlineData("lib/net8.0", "runtimes/win/lib/net8.0", "net8.0 on win")]
    public void An_assembly_that_is_only_loaded_must_keep_what_projects_compile_against(
        string compiled,
        string loaded,
        string label
    )
    {
        var contract = _workspace.Compile(Original);
        string With(string source) =>
            Package(($"{compiled}/Sample.dll", contract), ($"{loaded}/Sample.dll", _workspace.Compile(source)));

        var before = With(Original.Replace("{} ", "{} public void Add(int extra) {} ") + " public class Extra;");
        var run = Diff(before, With(Original.Replace("Add", "Put")));

        Assert.Equal(0, Diff(before, With(Original)).ExitCode);
        Assert.Contains($"breaking: Cart.Add\n  In Sample, for {label}.", run.Out);
        Assert.Contains("Failed: 1 breaking change against", run.Out);
    }

    [Fact]
    public void A_dependency_comes_from_the_cache_or_is_compared_by_name()
    {
        var parts = _workspace.Compile("public class Part { public virtual void Fit() {} }", "Parts");
        string Wheel(string members) =>
            Package(
                (
                    "lib/net8.0/Sample.dll",
                    _workspace.Compile($"public class Wheel : Part {{ {members} }}", "Sample", parts)
                )
            );

        var before = Wheel("");
        var after = Wheel("public new void Fit() {}");
        var without = Diff(before, after, "--allow-additions");
        var folder = Directory.CreateDirectory(_workspace.PathOf("cache/acme.parts/1.2.0/lib/netstandard2.0"));
        File.Copy(parts, Path.Combine(folder.FullName, "Parts.dll"));
        var with = Diff(before, after, "--allow-additions");

        Assert.Equal((0, 1), (without.ExitCode, with.ExitCode));
        Assert.Contains("unchecked: The assembly Parts was not found", without.Out);
        Assert.DoesNotContain("unchecked", with.Out);
    }

    [Fact]
    public void An_assembly_may_move_to_a_dependency()
    {
        var assembly = _workspace.Compile(Original);
        var folder = Directory.CreateDirectory(_workspace.PathOf("cache/acme.parts/1.1.0/lib/net8.0"));
        File.Copy(assembly, Path.Combine(folder.FullName, "Sample.dll"));

        Assert.Equal(
            0,
            Diff(Package(("lib/net8.0/Sample.dll", assembly)), Package(("lib/net8.0/_._", assembly))).ExitCode
        );
    }

    [Fact]
    public void An_entrys_name_decides_no_path()
    {
        var assembly = _workspace.Compile(Original);
        var target = _workspace.PathOf("Escaped.dll");
        var package = Package(
            ("lib/net8.0/Sample.dll", assembly),
            (target, assembly),
            ("lib/net8.0/../../../.." + target, assembly)
        );

        Assert.Equal(0, Diff(package, package).ExitCode);
        Assert.False(File.Exists(target));
    }

    [Fact]
    public void A_package_that_unpacks_to_too_much_is_refused()
    {
        var package = Package(("lib/net8.0/Sample.dll", _workspace.Compile(Original)));
        var bytes = File.ReadAllBytes(package);

        // The size of the last entry stands 24 bytes into its record in the central directory.
        BitConverter.GetBytes(1 << 30).CopyTo(bytes, bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24);
        File.WriteAllBytes(package, bytes);

        Expect.BadInput(Diff(package, package), "unpacks to more than 256 MiB");
    }

    [Fact]
    public void What_is_no_pair_of_packages_is_named()
    {
        var assembly = _workspace.Compile(Original);
        var text = _workspace.PathOf("text.nupkg");
        File.WriteAllText(text, "Not found");

        Expect.BadInput(Diff(text, text), "is not a NuGet package");
        Expect.BadInput(Diff(Package(), assembly), "not one of each");
        Expect.BadInput(Diff(Package(), Package()), "no API to compare");
    }

    [Fact]
    public void An_accepted_break_passes_and_guards_the_rest()
    {
        var file = _workspace.PathOf("breaks.txt");
        var before = _workspace.Compile(Original);
        ToolRun Against(string source) => Diff(before, _workspace.Compile(source), "--accepted-breaks", file);

        var intended = Original.Replace("sku", "code");
        var entry = Diff(before, _workspace.Compile(intended)).Out.Split("\n\n")[0];
        File.WriteAllText(file, entry);
        Expect.BadInput(Against(intended), "gives no reason");
        File.AppendAllText(file, "\n  because: SKUs are gone.\n");

        Assert.Equal(0, Against(intended).ExitCode);
        Assert.Contains("because: SKUs are gone.\n\nPassed: 1 accepted break", Against(intended).Out);
        Assert.EndsWith("Version step: major.\n", Against(intended).Out);
        Assert.Contains("breaking: Cart.Line", Against(intended.Replace("int _a", "string _a")).Out);
        Assert.Contains("breaking: Cart.Add", Against(Original.Replace("sku", "other")).Out);
        Assert.Equal(1, Against(Original).ExitCode);
        Assert.Contains("stale: Cart.Add", Against(Original).Out);
    }

    private ToolRun Diff(params string[] arguments) =>
        Workspace.Run(
            environment =>
                environment with
                {
                    Variable = name => name == "NUGET_PACKAGES" ? _workspace.PathOf("cache") : null,
                },
            ["api", "diff", .. arguments]
        );

    private string Package(params (string Name, string File)[] entries)
    {
        var path = _workspace.PathOf($"Sample.{++_packages}.nupkg");
        using var archive = ZipFile.Open(path, ZipArchiveMode.Create);
        using (var manifest = new StreamWriter(archive.CreateEntry("Sample.nuspec").Open()))
        {
            manifest.Write(
                """
                <package><metadata><id>Sample</id><dependencies>
                  <group targetFramework=".NETStandard2.0"><dependency id="Acme.Parts" version="1.1.0" /></group>
                </dependencies></metadata></package>
                """
            );
        }

        foreach (var (name, file) in entries)
        {
            archive.CreateEntryFromFile(file, name);
        }

        return path;
    }
}
