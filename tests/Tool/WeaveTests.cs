using System.Text.Json.Nodes;
using Mono.Cecil;
using Plastic.Extensibility;
using Plastic.Testing;

namespace Plastic.Tool.Tests;

public sealed class WeaveTests
{
    private readonly ShopFolder _shop = new();

    [Fact]
    public void The_result_and_its_symbols_go_to_a_new_folder_and_the_input_stays()
    {
        var before = File.ReadAllBytes(_shop.Components);

        var run = Workspace.Run(
            "weave",
            _shop.Components,
            "--module",
            _shop.Setup,
            "--output",
            _shop.PathOf("out/woven"),
            "--format",
            "json"
        );

        var report = JsonNode.Parse(run.Out);
        Assert.Equal((0, 3), (run.ExitCode, (int)report["classes"]));
        Assert.Equal((int)report["changes"], AssemblyWeaver.ReadPlan((string)report["output"]).Count);
        Assert.Equal(
            ["Shop.Components.dll", "Shop.Components.pdb"],
            Directory.GetFiles(_shop.PathOf("out/woven")).Select(Path.GetFileName).Order()
        );
        Assert.Equal(before, File.ReadAllBytes(_shop.Components));
    }

    [Fact]
    public void The_inputs_own_folder_is_refused_under_any_name()
    {
        var before = File.ReadAllBytes(_shop.Components);
        List<string> folders = [_shop.Root, Path.Combine(_shop.Root, "sub", "..") + Path.DirectorySeparatorChar];

        // On Windows, making a link takes a privilege.
        if (!OperatingSystem.IsWindows())
        {
            folders.Add(Directory.CreateSymbolicLink(Path.Combine(Fixture.NewFolder(), "link"), _shop.Root).FullName);
        }

        Assert.All(folders, folder =>
            Expect.BadInput(
                Workspace.Run("weave", _shop.Components, "--module", _shop.Setup, "--output", folder),
                "would overwrite the input"
            )
        );
        Assert.Equal(before, File.ReadAllBytes(_shop.Components));
    }

    [Fact]
    public void A_refused_transformation_lists_each_problem_and_writes_nothing()
    {
        var library = Sources.WithWorkers(
            """
            Old("Typo", t => t.PrefixMethod(add, "_totl = 1;"));
            New("Greedy", c => c.Field("_total").Claim("a").Claim("b"));
            """
        );

        var text = Workspace.Run("weave", library, "--output", _shop.PathOf("out"));
        var json = Workspace.Run("explain", library, "--format", "json");

        Assert.Equal((1, "", 1), (text.ExitCode, text.Out, json.ExitCode));
        Assert.Contains("already claimed by 'a'", text.Error);
        Assert.Matches(@"_totl = 1;\n.*\^", text.Error);
        Assert.DoesNotContain("   at ", text.Error);
        Assert.Equal(
            ["PLA010 Greedy", "PLA018 Typo"],
            JsonNode.Parse(json.Out)["problems"].AsArray().Select(problem => $"{problem["code"]} {problem["worker"]}")
        );
        Assert.False(Path.Exists(_shop.PathOf("out")));
    }

    [Theory]
    [InlineData("weave", "Missing.dll", "Shop.Setup.dll", "does not exist")]
    [InlineData("weave", "Shop.Components.pdb", "Shop.Setup.dll", "Shop.Components.pdb")]
    [InlineData("weave", "Shop.Components.dll", "Shop.Contracts.dll", "names no module")]
    [InlineData("explain", "Shop.Components.pdb", "Shop.Setup.dll", "Shop.Components.pdb")]
    [InlineData("explain", "Shop.Components.dll", "Missing.dll", "The module")]
    [InlineData("explain", "Shop.Components.dll", "Shop.Setup.pdb", "Shop.Setup.pdb")]
    public void A_file_that_is_not_what_it_should_be_is_bad_input(
        string command,
        string assembly,
        string module,
        string cause
    )
    {
        string[] output = command == "weave" ? ["--output", _shop.PathOf("out")] : [];

        Expect.BadInput(
            Workspace.Run([command, _shop.PathOf(assembly), "--module", _shop.PathOf(module), .. output]),
            cause
        );
    }

    [Fact]
    public void An_assembly_that_names_no_module_points_to_the_option() =>
        Expect.BadInput(Workspace.Run("explain", _shop.Components), "with --module");

    [Fact]
    public void An_output_that_is_a_file_is_bad_input() =>
        Expect.BadInput(
            Workspace.Run("weave", _shop.Components, "--module", _shop.Setup, "--output", _shop.Setup),
            "is not a folder"
        );

    [Fact]
    public void A_module_for_a_later_runtime_names_the_runtime_to_install()
    {
        var later = MarkForLaterRuntime(_shop.Setup);

        var run = Workspace.Run("explain", _shop.Components, "--module", _shop.Setup);

        Expect.BadInput(run, $"Shop.Setup.dll' is compiled for .NET {later}");
        Assert.Contains($"Install the .NET {later} runtime", run.Error);
    }

    [Fact]
    public void An_assembly_for_a_later_runtime_that_names_its_own_module_names_the_runtime_to_install()
    {
        var library = Sources.WithWorkers("");
        var later = MarkForLaterRuntime(library);

        Expect.BadInput(Workspace.Run("explain", library), $"Install the .NET {later} runtime");
    }

    [Fact]
    public void An_assembly_for_a_later_runtime_is_woven_if_its_workers_load()
    {
        MarkForLaterRuntime(_shop.Components);

        var run = Workspace.Run("explain", _shop.Components, "--module", _shop.Setup);

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("Shop.Components.CartPage", run.Out);
    }

    [Fact]
    public void A_dependency_that_is_missing_is_not_blamed_on_the_runtime()
    {
        var gone = Fixture.Compile("public class Gone;", "Gone");
        var module = Fixture.Compile(
            "public class Module : Gone, Plastic.IPlasticModule { public void Configure(Plastic.PlasticManagerBuilder b) { } }",
            "NeedsGone",
            folder: _shop.Root,
            references: gone
        );

        var run = Workspace.Run("explain", _shop.Components, "--module", module);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("beside the target", run.Error);
    }

    /// <summary>Makes an assembly ask for the .NET after the running one, and returns that major version.</summary>
    private static int MarkForLaterRuntime(string path)
    {
        var later = Environment.Version.Major + 1;
        using var module = ModuleDefinition.ReadModule(new MemoryStream(File.ReadAllBytes(path)));
        var runtime = module.AssemblyReferences.Single(reference => reference.Name == "System.Runtime");
        runtime.Version = new Version(later, 0, 0, 0);
        module.Write(path);
        return later;
    }
}
