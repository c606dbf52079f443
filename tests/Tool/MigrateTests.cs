using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.Emit;
using Plastic.Abstractions;
using Plastic.LegacyApi;
using Plastic.Testing;
using Plastic.Tool.Migrating;

namespace Plastic.Tool.Tests;

public sealed class MigrateTests
{
    private const string Source = """
        using Plastic.LegacyApi;
        public abstract class Base : IComponentClassTransformWorker
        {
            public void Transform(IClassTransformation t, IMutableComponentModel model) { t.RemoveField("a"); Work(t); }
            protected abstract void Work(IClassTransformation t);
        }
        public class Busy : Base
        {
            protected override void Work(IClassTransformation t)
            {
                t.MatchFields(field => field.Name == "b");
                Helper.Names(t).ToList();
                t.Advise(null, new Advice());
                Helper.Later(t).Wait();
            }
            class Advice : IComponentMethodAdvice { void IComponentMethodAdvice.Advise(IComponentMethodInvocation call) => call.Proceed(); }
        }
        public class Idle : Base { protected override void Work(IClassTransformation t) { } }
        static class Helper
        {
            public static IEnumerable<string> Names(IClassTransformation t) { yield return t.ClassName; }
            public static async Task Later(IClassTransformation t) { await Task.Yield(); t.MakeReadOnly("c"); }
            public static void Unused(IClassTransformation t) => t.ExtendConstructor("");
            [System.Runtime.CompilerServices.ModuleInitializer] internal static void Start() => throw new Exception("The assembly was run.");
        }
        """;

    private static readonly string[] Inherited =
    [
        "4 IComponentClassTransformWorker.Transform",
        "4 IClassTransformation.RemoveField",
    ];

    [Theory]
    [InlineData(false, DebugInformationFormat.PortablePdb)]
    [InlineData(true, DebugInformationFormat.Embedded)]
    public void Calls_are_found_in_bases_lambdas_helpers_and_advice(bool release, DebugInformationFormat symbols)
    {
        var report = Report(Fixture.Compile(Source, release: release, symbols: symbols));

        Assert.Equal(["Busy", "Idle"], report["workers"].AsArray().Select(worker => (string)worker["name"]));
        Assert.Equal(
            [
                .. Inherited,
                "11 IClassTransformation.MatchFields",
                "11 ITransformField.Name",
                "13 IClassTransformation.Advise",
                "16 IComponentMethodAdvice.Advise",
                "16 IComponentMethodInvocation.Proceed",
                "21 IClassTransformation.ClassName",
                "22 IClassTransformation.MakeReadOnly",
            ],
            Uses(report["workers"][0]["uses"])
        );
        Assert.Equal(Inherited, Uses(report["workers"][1]["uses"]));
        Assert.Equal(["23 IClassTransformation.ExtendConstructor"], Uses(report["otherUses"]));
    }

    [Fact]
    public void A_base_in_another_assembly_is_followed_or_reported_missing()
    {
        var shared = Fixture.Compile(Source, "Shared");
        var workers = Fixture.Compile("public class Heir : Idle { }", references: shared);

        var found = Report(workers, "--reference", Path.GetDirectoryName(shared));

        Assert.Equal(Inherited, Uses(Assert.Single(found["workers"].AsArray())["uses"]));
        Assert.Contains("warning: The assembly Shared was not found", Workspace.Run("migrate", workers).Error);
        Assert.Contains(
            "The old workers cannot be counted: the assembly Shared",
            Workspace.Run("migrate", workers, "--max-legacy", "0").Error
        );
    }

    [Fact]
    public void Without_good_symbols_the_method_is_named()
    {
        var workers = Fixture.Compile(Source);
        File.WriteAllText(Path.ChangeExtension(workers, ".pdb"), "damaged");

        var run = Workspace.Run("migrate", workers);

        Assert.Matches(@"Base\.Transform +IClassTransformation\.RemoveField +-> IPlasticField\.Remove\n", run.Out);
        Assert.Contains("The symbols of Fixture are damaged", run.Error);
    }

    [Theory]
    [InlineData("Shop.OldWorkers.dll", "10", 0, "Passed: 10 old workers are left, and the limit is 10.\n")]
    [InlineData("Shop.OldWorkers.dll", "9", 1, "Failed: 10 old workers are left, and the limit is 9.\n")]
    [InlineData("Shop.NewWorkers.dll", "0", 0, "Passed: 0 old workers are left, and the limit is 0.\n")]
    public void The_limit_fails_when_more_workers_are_left(string assembly, string limit, int exitCode, string summary)
    {
        var run = Workspace.Run("migrate", new ShopFolder().PathOf(assembly), "--max-legacy", limit);

        Assert.Equal((exitCode, ""), (run.ExitCode, run.Error));
        Assert.EndsWith(summary, run.Out);
        Assert.DoesNotContain("unknown", run.Out);
    }

    [Theory]
    [InlineData("Missing.dll", "0", "does not exist")]
    [InlineData("Shop.OldWorkers.pdb", "0", "is not a .NET assembly")]
    [InlineData("Shop.OldWorkers.dll", "-1", "from 0 up")]
    [InlineData("Shop.OldWorkers.dll", "few", "few")]
    public void Bad_input_is_one_line(string assembly, string limit, string cause) =>
        Expect.BadInput(
            Workspace.Run("migrate", Path.Combine(AppContext.BaseDirectory, assembly), "--max-legacy", limit),
            cause
        );

    [Fact]
    public void Every_legacy_member_has_a_replacement_that_exists()
    {
        var plastic = new[] { typeof(IPlasticClass), typeof(IComponentModel) }
            .SelectMany(type => type.Assembly.GetExportedTypes())
            .ToLookup(Name);
        var members = typeof(IClassTransformation)
            .Assembly.GetExportedTypes()
            .SelectMany(type =>
                type.GetMembers(
                    BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly
                )
            )
            .Where(member => member is not MethodInfo { IsSpecialName: true })
            .Select(member =>
                member is ConstructorInfo
                    ? $"new {Name(member.DeclaringType)}"
                    : $"{Name(member.DeclaringType)}.{member.Name}"
            )
            .ToList();

        Assert.Contains("IClassTransformation.ExtendMethod", members);
        Assert.Empty(members.FindAll(member => Replacements.For(member) is null));
        Assert.All(members.SelectMany(member => Regex.Matches(Replacements.For(member), @"(\w+)\.(\w+)")), named =>
            Assert.Contains(
                plastic[named.Groups[1].Value].SelectMany(type => type.GetInterfaces().Append(type)),
                type => type.GetMember(named.Groups[2].Value).Length > 0
            )
        );
    }

    private static string Name(Type type) => type.Name.Split('`')[0];

    private static JsonNode Report(params string[] arguments) =>
        JsonNode.Parse(Workspace.Run(["migrate", .. arguments, "--format", "json"]).Out);

    private static string[] Uses(JsonNode uses) => [.. uses.AsArray().Select(use => $"{use["line"]} {use["member"]}")];
}
