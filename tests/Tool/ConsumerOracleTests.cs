using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Plastic.Tool.Api;

namespace Plastic.Tool.Tests;

/// <summary>
/// Changes small libraries at random, and lets the compiler and the runtime say whether a consumer breaks. The lock
/// must call a change breaking when one does. When none does it must not, unless calls may move to another method.
/// </summary>
public sealed class ConsumerOracleTests
{
    private const int Cases = 80;

    // A library is a class C, its base class B, and a declaration of M in each. Every M returns the same value.
    private static readonly string[] BaseMembers =
    [
        "",
        "public int M(int a) => a;",
        "public int M(int a = 1) => a;",
        "public virtual int M(int a) => a;",
        "public virtual int M(int a = 1) => a;",
        "public abstract int M(int a);",
        "internal abstract int M(int a);",
    ];
    private static readonly string[] OwnMembers =
    [
        "",
        "public new int M(int a) => a;",
        "public new int M(int b) => b;",
        "public new long M(int a) => a;",
        "public new static int M(int a) => a;",
        "public override int M(int a) => a;",
        "public override int M(int b) => b;",
        "public override int M(int a = 2) => a;",
        "public sealed override int M(int a) => a;",
        "public abstract override int M(int a);",
        "internal override int M(int a) => a;",
    ];

    // A consumer is a subclass of B or C, with or without an override, and one use of it.
    private static readonly string[] Overrides = ["", "public override int M(int a) => -a;"];
    private static readonly string[] Uses =
    [
        "0",
        "x.M(3)",
        "x.M(a: 3)",
        "x.M(b: 3)",
        "x.M()",
        "C.M(3)",
        "new System.Func<int, long>(i => x.M(i))(3)",
        "x.M(3).GetType().Name",
    ];

    [Fact]
    public void The_verdict_agrees_with_the_consumers()
    {
        using var workspace = new Workspace();
        var changes = RandomChanges(new Random(1));
        var before = workspace.Compile(changes.Select((change, index) => change.Before.Source(index)));
        var after = workspace.Compile(changes.Select((change, index) => change.After.Source(index)));
        var consumers = Compiling([.. Enumerable.Range(0, changes.Count).SelectMany(Consumers)], before);
        var broken = Broken(consumers, before, after);
        workspace.Record(before);
        var verdicts = ApiLock
            .Check(after, workspace.Baseline)
            .Changes.ToLookup(change => change.Subject.Split('.')[0]);

        Assert.InRange(broken.Count, changes.Count / 4, changes.Count - 5);
        Assert.All(changes.Index(), change =>
        {
            var report = new ApiReport([.. verdicts[$"L{change.Index}"]]);
            var proof = broken[change.Index].FirstOrDefault();

            // A change to a hiding member can send calls to the other M, which returns the same here and need not in
            // general.
            var mayRedirect = change.Item.Before.Hides || (change.Item.After.Hides && change.Item.Before.Own != "");
            // It takes a second, newer program to show what making a member virtual breaks.
            var becameVirtual =
                change.Item.Before.Inherited.StartsWith("public int", StringComparison.Ordinal)
                && change.Item.After.Inherited.StartsWith("public virtual", StringComparison.Ordinal);
            var isRight =
                proof is null && !becameVirtual ? !report.HasBreakingChanges || mayRedirect : report.HasBreakingChanges;
            Assert.True(isRight, $"{change.Item}\n{proof?.Source}\n{report.Text}");
        });
    }

    [Fact]
    public void Each_verdict_in_the_table_of_proofs_is_what_its_consumer_finds()
    {
        using var workspace = new Workspace();
        var rows = Workspace.Table("Proofs.txt").Select(line => line.Split(" ⇒ ")).ToList();
        string InNamespace(int row, string source) =>
            $"using System; using System.Collections.Generic; using System.Runtime.CompilerServices; namespace L{row}; "
            + source;
        string Build(string side) =>
            workspace.Compile(rows.Select((row, index) => InNamespace(index, Workspace.Choose(row[1], side))));

        var before = Build("$1");
        var after = Build("$2");
        var consumers = rows.Select(
                (row, index) => new Consumer(index, $"L{index}.U", InNamespace(index, $"public class U {{ {row[2]} }}"))
            )
            .ToList();
        var broken = Broken(consumers, before, after);
        workspace.Record(before);
        var verdicts = ApiLock
            .Check(after, workspace.Baseline)
            .Changes.ToLookup(change => change.Subject.Split('.')[0]);

        Assert.All(rows.Index(), row =>
        {
            var report = new ApiReport([.. verdicts[$"L{row.Index}"]]);
            var isBreaking = row.Item[0] == "breaking";
            Assert.True(isBreaking == broken.Contains(row.Index), "The consumer disagrees.");
            Assert.True(isBreaking == report.HasBreakingChanges, $"{row.Item[1]}\n{report.Text}");
        });
    }

    [Theory]
    [InlineData(false, "2", 0)]
    [InlineData(true, nameof(TargetInvocationException), 1)]
    public void A_record_may_gain_a_base_only_where_its_copy_keeps_its_type(
        bool isStandard,
        string result,
        int exitCode
    )
    {
        using var workspace = new Workspace { IsNetStandard = isStandard };
        const string Source = "public record B; public record R «|: B» { public int X { get; set; } }";
        var before = workspace.Compile(Workspace.Choose(Source, "$1"));
        var after = workspace.Compile(Workspace.Choose(Source, "$2"));
        var use = isStandard ? "new R()" : "(R)new D()";
        var subclass = isStandard ? "" : "public record D : R;";
        var program = $"{subclass} public class U {{ public static object Run() => ({use} with {{ X = 2 }}).X; }}";
        var image = File.ReadAllBytes(workspace.Compile(program, "Caller", before));
        var caller = new Consumer(0, "U", "");

        Assert.Equal("2", Run([caller], image, before)[caller]);
        Assert.Equal(result, Run([caller], image, after)[caller]);
        Assert.Equal(exitCode, Workspace.Run("api", "diff", before, after, "--allow-additions").ExitCode);
    }

    [Fact]
    public void A_compiled_caller_skips_the_overrides_of_a_member_that_became_virtual()
    {
        using var workspace = new Workspace();
        var before = workspace.Compile("public class C { public int M() => 1; }");
        var after = workspace.Compile("public class C { public virtual int M() => 1; }");
        var caller = workspace.Compile("public class U { public static int? F(C? c) => c?.M(); }", "Caller", before);
        var subclass = workspace.Compile("public class D : C { public override int M() => 2; }", "Subclass", after);
        var context = new AssemblyLoadContext(null, isCollectible: true);
        Assembly Load(string path) => context.LoadFromStream(new MemoryStream(File.ReadAllBytes(path)));

        Load(after);
        var instance = Activator.CreateInstance(Load(subclass).GetType("D")!);
        var result = Load(caller).GetType("U")!.GetMethod("F")!.Invoke(null, [instance]);
        context.Unload();

        Assert.Equal(1, result);
        Assert.Equal(1, Workspace.Run("api", "diff", before, after, "--allow-additions").ExitCode);
    }

    [Fact]
    public void A_compiled_caller_does_not_find_a_result_that_is_no_longer_readonly()
    {
        using var workspace = new Workspace();
        const string Source = "public class C { int _x; public ref readonly int M() => ref _x; }";
        var before = workspace.Compile(Source);
        var after = workspace.Compile(Source.Replace("readonly", ""));
        var caller = new Consumer(0, "U", "public class U { public static object Run() => new C().M(); }");
        var image = Emit([caller], before);

        Assert.Equal("0", Run([caller], image, before)[caller]);
        Assert.Equal(nameof(TargetInvocationException), Run([caller], image, after)[caller]);
        Assert.Equal(1, Workspace.Run("api", "diff", before, after, "--allow-additions").ExitCode);
    }

    // The consumers that no longer compile, load or give the same result, by library.
    private static ILookup<int, Consumer> Broken(List<Consumer> consumers, string before, string after)
    {
        var recompiled = Compiling(consumers, after);
        var image = Emit(consumers, before);
        var expected = Run(consumers, image, before);
        var withOldBinary = Run(consumers, image, after);
        var withNewBinary = Run(recompiled, Emit(recompiled, after), after);
        return consumers
            .Where(one => expected[one] != withOldBinary[one] || expected[one] != withNewBinary.GetValueOrDefault(one))
            .ToLookup(one => one.Library);
    }

    private static List<(Library Before, Library After)> RandomChanges(Random random)
    {
        var all = BaseMembers.SelectMany(_ => OwnMembers, (inherited, own) => new Library(inherited, own)).ToList();
        var failures = Failures(all.Select((library, index) => library.Source(index)), []);
        var valid = all.Where((_, index) => !failures.Contains(index)).ToList();
        var changes = valid
            .SelectMany(_ => valid, (before, after) => (Before: before, After: after))
            .Where(change => change.Before.Inherited == change.After.Inherited ^ change.Before.Own == change.After.Own)
            .ToArray();
        random.Shuffle(changes);
        return [.. changes.Take(Cases)];
    }

    private static IEnumerable<Consumer> Consumers(int library)
    {
        var programs =
            from type in new[] { "B", "C" }
            from member in Overrides
            from use in Uses
            select (type, member, use);
        foreach (var (index, (type, member, use)) in programs.Index())
        {
            var name = $"U{index}";
            yield return new Consumer(
                library,
                $"L{library}.{name}",
                $"namespace L{library}; public class {name} : {type} "
                    + $"{{ {member} public static object Run() {{ {type} x = new {name}(); return {use}; }} }}"
            );
        }
    }

    private static CSharpCompilation Compilation(IEnumerable<string> sources, string[] references) =>
        CSharpCompilation.Create(
            "Consumers",
            sources.Select((source, index) => CSharpSyntaxTree.ParseText(source, path: $"{index}")),
            [.. Workspace.Framework, .. references.Select(path => MetadataReference.CreateFromFile(path))],
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary)
        );

    private static HashSet<int> Failures(IEnumerable<string> sources, string[] references) =>
        [
            .. Compilation(sources, references)
                .GetDiagnostics()
                .Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
                .Select(error => int.Parse(error.Location.SourceTree!.FilePath, null)),
        ];

    private static List<Consumer> Compiling(List<Consumer> consumers, string library)
    {
        var failures = Failures(consumers.Select(consumer => consumer.Source), [library]);
        return [.. consumers.Where((_, index) => !failures.Contains(index))];
    }

    private static byte[] Emit(List<Consumer> consumers, string library)
    {
        using var image = new MemoryStream();
        var result = Compilation(consumers.Select(consumer => consumer.Source), [library]).Emit(image);
        Assert.DoesNotContain(result.Diagnostics, diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        return image.ToArray();
    }

    private static Dictionary<Consumer, string> Run(List<Consumer> consumers, byte[] image, string library)
    {
        var context = new AssemblyLoadContext(null, isCollectible: true);
        context.LoadFromStream(new MemoryStream(File.ReadAllBytes(library)));
        var assembly = context.LoadFromStream(new MemoryStream(image));
        var results = consumers.ToDictionary(consumer => consumer, consumer => Run(consumer, assembly));
        context.Unload();
        return results;
    }

    private static string Run(Consumer consumer, Assembly assembly)
    {
        try
        {
            return $"{assembly.GetType(consumer.Name, throwOnError: true)!.GetMethod("Run")!.Invoke(null, null)}";
        }
        catch (Exception error) when (error is TypeLoadException or TargetInvocationException)
        {
            return error.GetType().Name;
        }
    }

    private sealed record Library(string Inherited, string Own)
    {
        public bool Hides => Own.Contains("new", StringComparison.Ordinal);

        public string Source(int index) =>
            $"namespace L{index}; public abstract class B {{ {Inherited} }} public abstract class C : B {{ {Own} }}";
    }

    private sealed record Consumer(int Library, string Name, string Source);
}
