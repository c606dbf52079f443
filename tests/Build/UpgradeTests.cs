using Mono.Cecil;

namespace Plastic.Build.Tests;

/// <summary>
/// Projects/Upgrade. The program Branch subclasses a class of the library Vault, and both are woven by version 1.0.0
/// of the workers in Rules. A test then replaces a file, as a package upgrade does, and builds nothing again.
/// </summary>
public class UpgradeTests
{
    private const string AsBuilt = "guard(open) guard(close) injected";
    private const string WithNewerAdvice = "newer-guard(open) newer-guard(close) injected";
    private const string Versions = "'Rules', which was 1.0.0 in the build and is 1.1.0 now";

    private static readonly Lazy<string> Projects = new(() =>
    {
        var projects = Path.Combine(Feed.NewProjects(), "Upgrade");
        Feed.Dotnet(projects, "build", "Branch", "-o", "built", "-warnaserror").Succeeds();
        Feed.Dotnet(projects, "build", "Vault", "-o", "LOSES", "--no-restore", "-p:Patch=LOSES").Succeeds();
        Feed.Dotnet(projects, "build", "Vault", "-o", "GAINS", "--no-restore", "-p:Patch=GAINS").Succeeds();
        Feed.Dotnet(projects, "build", "Rules", "-o", "newer", "--no-restore", "-p:Version=1.1.0").Succeeds();
        return projects;
    });

    private static string NewerRules => Path.Combine(Projects.Value, "newer", "Rules.dll");

    [Theory]
    [InlineData("", AsBuilt)]
    [InlineData("reverse", AsBuilt)]
    [InlineData("ask", "guard(open) guard(close) System.Text.StringBuilder")]
    [InlineData("lambda", "lambda(open) lambda(close) injected")]
    public void Another_order_question_or_advice_starts_without_a_word(string change, string expected) =>
        Assert.Equal([expected, "log(count) key label"], Run(change).Succeeds());

    [Fact]
    public void A_newer_version_of_the_advice_runs() =>
        Assert.Equal([WithNewerAdvice, "log(count) key label"], Run("", NewerRules).Succeeds());

    [Fact]
    public void A_module_is_found_in_a_lower_version_of_its_assembly()
    {
        var rules = ChangedRules(module => module.Assembly.Name.Version = new Version(0, 9, 0, 0));

        Assert.Equal([WithNewerAdvice, "log(count) key label"], Run("", rules).Succeeds());
    }

    [Fact]
    public void A_module_that_is_gone_is_named()
    {
        var rules = ChangedRules(module => module.GetType("Rules.Setup").Name = "Renamed");

        Assert.Contains(Run("", rules).Fails(), line => line.Contains("PLA008") && line.Contains("Rules.Setup"));
    }

    [Theory]
    [InlineData("more", "warning PLA104")]
    [InlineData("more logger", "logged Warning PLA104")]
    public void Newer_workers_that_ask_for_more_start_as_woven_with_one_warning(string change, string start)
    {
        var lines = Run(change, NewerRules).Succeeds();

        Assert.Contains(WithNewerAdvice, lines);
        var warning = Assert.Single(lines, line => line.Contains("Bank.Branch"));
        Assert.StartsWith(start, warning);
        Assert.Contains($"Worker 'Guard', from {Versions}, differs on Bank.Branch.Hours()", warning);
        Assert.Contains("Build 'Branch' again", warning);
    }

    [Fact]
    public void The_strict_option_makes_the_warning_an_error() =>
        Assert.Contains(Run("more strict", NewerRules).Fails(), line => line.Contains("PLA104"));

    [Fact]
    public void A_program_can_make_the_warning_an_error_for_all_its_libraries()
    {
        var folder = Deploy(NewerRules);
        Feed.Edit(
            Path.Combine(folder, "Branch.runtimeconfig.json"),
            "\"configProperties\": {",
            "\"configProperties\": { \"Plastic.StrictStartUp\": true,"
        );

        Assert.Contains(Start(folder, "more").Fails(), line => line.Contains("PLA104"));
    }

    [Fact]
    public void The_same_workers_asking_for_more_is_an_error() =>
        Assert.Contains(Run("more").Fails(), line => line.Contains("PLA030") && line.Contains("Bank.Branch.Hours()"));

    [Fact]
    public void A_missing_object_is_an_error_with_the_member_and_the_versions() =>
        Assert.Contains(Run("fewer", NewerRules).Fails(), line =>
            line.Contains("PLA030") && line.Contains("Bank.Branch.Open()") && line.Contains(Versions)
        );

    [Fact]
    public void Logging_that_is_put_first_does_not_take_the_place_of_authorization()
    {
        var lines = Run("logging-first", NewerRules).Succeeds();

        Assert.Contains(WithNewerAdvice, lines);
        Assert.Single(lines, line => line.Contains("PLA104"));
    }

    [Theory]
    [InlineData("twice")]
    [InlineData("logging-first lambda")]
    public void Objects_that_their_classes_do_not_tell_apart_are_an_error(string change) =>
        Assert.Contains(Run(change, NewerRules).Fails(), line =>
            line.Contains("PLA030") && line.Contains("do not tell which was woven in")
        );

    [Theory]
    [InlineData("LOSES", "count key label")]
    [InlineData("GAINS", "log(count) injected BRANCH")]
    public void A_base_class_may_change_privately(string patch, string name) =>
        Assert.Equal([AsBuilt, name], Run("", PatchedVault(patch)).Succeeds());

    [Theory]
    [InlineData("built", "log(count) key label")]
    [InlineData("LOSES", "count key label")]
    [InlineData("GAINS", "log(count) injected BRANCH")]
    public void A_base_class_may_change_privately_under_a_subclass_of_format_1(string patch, string name) =>
        Assert.Equal(
            [AsBuilt, name],
            Run("", PatchedVault(patch), FormatTests.Frozen("Format1Subclass/Branch.dll")).Succeeds()
        );

    [Theory]
    [InlineData("reverse", 0)]
    [InlineData("more", 1)]
    public void An_assembly_of_format_1_starts_with_newer_workers(string change, int warnings)
    {
        var lines = Run(change, NewerRules, FormatTests.Frozen("Format1Subclass/Branch.dll")).Succeeds();

        Assert.Contains(WithNewerAdvice, lines);
        Assert.Equal(warnings, lines.Count(line => line.Contains("'Branch' is woven for other calls")));
    }

    private static string PatchedVault(string patch) => Path.Combine(Projects.Value, patch, "Vault.dll");

    private static string ChangedRules(Action<ModuleDefinition> change)
    {
        var path = Path.Combine(Fixture.NewFolder(), "Rules.dll");
        using var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(AppContext.BaseDirectory);
        using var module = ModuleDefinition.ReadModule(NewerRules, new() { AssemblyResolver = resolver });
        change(module);
        module.Write(path);
        return path;
    }

    private static Command Run(string change, params string[] replacements) => Start(Deploy(replacements), change);

    private static Command Start(string folder, string change) =>
        new(Paths.Dotnet, folder, ["Branch.dll"], new() { ["CHANGE"] = change });

    private static string Deploy(params string[] replacements)
    {
        var folder = Fixture.NewFolder();
        Paths.CopySources(Path.Combine(Projects.Value, "built"), folder);
        foreach (var file in replacements)
        {
            File.Copy(file, Path.Combine(folder, Path.GetFileName(file)), overwrite: true);
        }

        return folder;
    }
}
