using System.Text.Json.Nodes;
using Plastic.Testing;

namespace Plastic.Tool.Tests;

public sealed class DialectTests
{
    private const string Workers = """
        using Plastic.LegacyApi;
        public abstract class Base : IComponentClassTransformWorker
        {
            public void Transform(IClassTransformation t, IMutableComponentModel model)
            {
                t.FindFields((_, _) => true); t.MatchFields(_ => true); t.AddField(Modifiers.Private, "int", "n");
            }
        }
        public class A : Base; public class B(int n = 0) : Base; public class C : Base; public class D : Base;
        """;

    private const string Module = """
        using Plastic; using Plastic.Bridge;
        public class Setup : IPlasticModule
        {
            public void Configure(PlasticManagerBuilder builder)
            {
                var b = new B(8);
                var earlier = LegacyOptions.Tapestry51;
                builder.AddWorker("A", new A(), LegacyOptions.Tapestry52, "after:B", "before:C").AddWorker("B", b, earlier).AddWorker("C", new C());
                builder.AddWorker("D", new D(), Environment.ProcessorCount > 0 ? LegacyOptions.Tapestry50 : LegacyOptions.Tapestry51);
            }
        }
        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Migrate_follows_the_dialect_that_a_module_gives_each_worker(bool release)
    {
        var workers = Fixture.Compile(Workers, "Workers");
        var module = Fixture.Compile(Module, "Module", release, references: workers);

        var report = JsonNode.Parse(Workspace.Run("migrate", workers, "--module", module, "--format", "json").Out);

        Assert.Equal(
            [
                "A Tapestry52 AllFields AllFields",
                "B Tapestry51 AllFields UnclaimedFields",
                "C  UnclaimedFields UnclaimedFields",
                "D  UnclaimedFields UnclaimedFields",
            ],
            report["workers"].AsArray().Select(Summary)
        );
        Assert.Contains("Setup.Configure adds a worker", (string)Assert.Single(report["warnings"].AsArray()));
    }

    [Fact]
    public void Migrate_is_told_the_dialect_that_it_cannot_find()
    {
        var workers = Fixture.Compile(Workers, "Workers");

        Assert.StartsWith("A (Tapestry52)\n", Workspace.Run("migrate", workers, "--dialect", "Tapestry52").Out);
        Expect.BadInput(Workspace.Run("migrate", workers, "--dialect", "5.3"), "--dialect takes Tapestry50");
        Expect.BadInput(Workspace.Run("migrate", workers, "--module", "Missing.dll"), "does not exist");
    }

    [Fact]
    public void Explain_shows_each_workers_dialect_before_and_after_weaving()
    {
        var folder = Fixture.NewFolder();
        var workers = Fixture.Compile(Workers, "Workers", folder: folder);
        var module = Fixture.Compile(Module, "Module", folder: folder, references: workers);
        var target = Fixture.Compile("public class Page { }", "Pages", folder: folder);
        var output = Fixture.NewFolder();
        const string Expected = "Workers: B (old, Tapestry51), A (old, Tapestry52), C (old), D (old, Tapestry50)\n";

        Assert.Contains(Expected, Workspace.Run("explain", target, "--module", module).Out);
        Assert.Equal(0, Workspace.Run("weave", target, "--module", module, "--output", output).ExitCode);
        Assert.Contains(Expected, Workspace.Run("explain", Path.Combine(output, "Pages.dll")).Out);
    }

    private static string Summary(JsonNode worker)
    {
        var queries = worker["uses"]
            .AsArray()
            .Skip(1)
            .Take(2)
            .Select(use => ((string)use["replacement"]).Split('.', ',')[1]);
        return $"{worker["name"]} {worker["dialect"]} {string.Join(' ', queries)}";
    }
}
