using Plastic.Tool.Api;
using Plastic.Tool.Api.Baselines;
using Plastic.Tool.Api.Reading;

namespace Plastic.Tool.Tests;

/// <summary>Counts bytes. The project benchmarks/ApiScale measures the time of the same shapes.</summary>
public sealed class ApiScaleTests
{
    private const string GainedChain =
        "public class L0<T> { } … ⇒ public class L@<T> : L#<T> { public void M#(T a) {} } "
        + "public class C# «|: L@<C#>» { }";

    public static TheoryData<string> Shapes => [.. Workspace.Table("Scale.txt")];

    public static TheoryData<string> PairwiseShapes => [.. Workspace.Table("Pairwise.txt")];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Ten_times_the_API_allocates_at_most_twelve_times_as_much(string shape)
    {
        var report = AssertLinearDiff(shape, step: 40);

        Assert.DoesNotContain(report.Changes, ComparisonBudgetTests.IsUndecided);
    }

    // The budget has a fixed share, which a small library does not use up. This is the longest chain allowed.
    [Theory]
    [MemberData(nameof(PairwiseShapes))]
    public void So_does_a_change_that_uses_up_the_budget(string shape)
    {
        var report = AssertLinearDiff(shape, step: 198);

        Assert.Contains(report.Changes, change => change.IsBreaking && ComparisonBudgetTests.IsUndecided(change));
    }

    [Fact]
    public void So_do_fewer_classes_that_each_move_an_overload_to_one_base() =>
        AssertLinearDiff(
            "public class B { «|…» } ‥ ⇒ public void M(C# a) {} ⇒ public class C# : B { «public void M(C# a) {}|» }",
            step: 40
        );

    // Fewer parts keep this chain within the limit on generic base classes.
    [Fact]
    public void So_does_a_generic_chain_with_two_classes_in_each_part()
    {
        const string Shape =
            "public class L0<T> { } … ⇒ public abstract class A#<T> : L#<T> { public abstract void M#(T a); } "
            + "public class L@<T> : A#<T> { public override void M#(T a) {} } "
            + "public abstract class C# «|: L@<C#>» { }";
        AssertLinear(Shape, (_, before, after) => () => Assert.NotEmpty(Diff(before, after).Changes), step: 23);
    }

    [Fact]
    public void So_does_a_check_against_a_baseline() => AssertLinear(GainedChain, (workspace, before, after) =>
        {
            workspace.Record(before);
            return () => Assert.NotEmpty(ApiLock.Check(after, workspace.Baseline).Changes);
        });

    [Fact]
    public void So_does_a_check_against_an_approved_file() => AssertLinear(GainedChain, (_, before, after) =>
        {
            var options = new GeneratorOptions { ListedTypes = new HashSet<string>() };
            var text = ApiSurface.Read(before, new()).GeneratorText(options);
            return () =>
                Assert.NotEmpty(ApprovedFile.Parse(text)!.Compare(ApiSurface.Read(after, new()), []).Report.Changes);
        });

    [Fact]
    public void So_do_accepted_breaks_that_only_their_sentences_tell_apart()
    {
        const string Shape =
            "public class C { … } ⇒ public class P# { } public void M(P# a, int b = 0) {} "
            + "«|public void M(P# a, string b = null!) {}»";
        AssertLinear(Shape, (workspace, before, after) =>
        {
            var report = Diff(before, after);
            var breaks = report.Changes.Where(change => change.IsBreaking).ToList();
            Assert.NotEmpty(breaks);
            var path = workspace.PathOf("breaks.txt");
            File.WriteAllLines(
                path,
                breaks.SelectMany(change => change.Details.Prepend(change.Heading).Append("because: Meant."))
            );
            return () => Assert.False(AcceptedBreaks.Read(path).ApplyTo(report).HasBreakingChanges);
        });
    }

    private static ApiReport Diff(string before, string after) =>
        ApiLock.Compare(ApiSurface.Read(before, new()), ApiSurface.Read(after, new()));

    // Returns the report on the largest library.
    private static ApiReport AssertLinearDiff(string shape, int step)
    {
        var report = new ApiReport([]);
        AssertLinear(
            shape,
            (_, before, after) =>
                () =>
                {
                    report = Diff(before, after);
                    Assert.NotEmpty(report.Changes);
                },
            step
        );
        return report;
    }

    /// <param name="shape">The library.</param>
    /// <param name="prepare">Gets the assemblies before and after the change, and returns the work to count.</param>
    /// <param name="step">The parts that the smaller library adds.</param>
    private static void AssertLinear(string shape, Func<Workspace, string, string, Action> prepare, int step = 40)
    {
        long Allocated(int parts)
        {
            using var workspace = new Workspace();
            var before = workspace.Compile(ApiShape.Source(shape, parts, "$1"));
            var after = workspace.Compile(ApiShape.Source(shape, parts, "$2"));
            return DeepStack.Run(() =>
            {
                var work = prepare(workspace, before, after);
                var soFar = GC.GetAllocatedBytesForCurrentThread();
                work();
                return GC.GetAllocatedBytesForCurrentThread() - soFar;
            });
        }

        // Reading the framework costs as much as hundreds of parts, and would hide a term that grows faster.
        Allocated(10);
        var start = Allocated(10);
        var small = Allocated(10 + step) - start;
        var large = Allocated(10 + (10 * step)) - start;

        Assert.InRange(large / (double)small, 0, 12);
    }
}
