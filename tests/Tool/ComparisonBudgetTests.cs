using Plastic.Tool.Api.Comparing;

namespace Plastic.Tool.Tests;

/// <summary>What the API lock says on each side of its limit on the steps of a comparison.</summary>
public sealed class ComparisonBudgetTests : IDisposable
{
    private const string Undecided = "takes more steps than the tool allows";

    // No two parameter types convert to one another, but only a comparison of each pair shows that.
    private const string Lists =
        "public class C { … } ⇒ public class P# { } "
        + "«|[System.Runtime.CompilerServices.OverloadResolutionPriority(#)]» "
        + "public void M(System.Func<System.Collections.Generic.IList<P#>> a) {}";

    private const int TooMany = 200;

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void A_hundred_overloads_are_compared_in_pairs() => Assert.Equal(0, Diff(Compile(Lists, 100)).ExitCode);

    [Fact]
    public void Too_many_are_one_break_that_can_be_accepted_while_the_rest_stays_guarded()
    {
        const string Other =
            "public class D { public void N(string a) {} "
            + "«|[System.Runtime.CompilerServices.OverloadResolutionPriority(1)]» public void N(object a) {} } ";
        var libraries = Compile(Other + Lists, TooMany);

        var run = Diff(libraries);
        var entry = run.Out.Split("\n\n").Single(paragraph => paragraph.Contains(Undecided));
        var breaks = _workspace.PathOf("breaks.txt");
        File.WriteAllText(breaks, $"{entry}\n  because: No list converts to another.\n");
        var accepted = Diff(libraries, "--accepted-breaks", breaks);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("Failed: 2 breaking changes", run.Out);
        Assert.StartsWith("breaking: C.M\n", entry);
        Assert.Contains("--accepted-breaks", entry);
        Assert.Contains("accepted: C.M\n", accepted.Out);
        Assert.Contains("Failed: 1 breaking change", accepted.Out);
        Assert.Contains("calls of public void N(string a) now go to", accepted.Out);
    }

    [Fact]
    public void Overloads_that_did_not_change_take_no_steps()
    {
        var shape = "«|public class Added { }» " + Workspace.Choose(Lists, "$2");

        Assert.Contains("Passed: 1 addition", Diff(Compile(shape, TooMany)).Out);
    }

    [Fact]
    public void A_moved_method_meets_every_overload_of_its_bases()
    {
        const string Shape =
            "public class A { «|public void M(string a) {}» } public class B : A { … public void M(object a) {} } "
            + "public class C : B { «public void M(string a) {}|» } ⇒ public class P# { } public void M(P# a) {}";

        var run = Diff(Compile(Shape, 60));

        Assert.Contains("calls of public void M(string a) now go to public void M(object a)", run.Out);
    }

    [Fact]
    public void Any_of_many_own_overloads_may_have_taken_the_inherited_calls_before()
    {
        const string Shape =
            "public class B { public void M(string a) {} } public class C : B { … public void M(object a) {} "
            + "«|public void M(System.IComparable a) {}» } ⇒ public class P# { } public void M(P# a) {}";

        Assert.Equal(0, Diff(Compile(Shape, 60)).ExitCode);
    }

    internal static bool IsUndecided(ApiChange change) =>
        change.Reasons.Any(reason => reason.Contains(Undecided, StringComparison.Ordinal));

    private static ToolRun Diff(string[] libraries, params string[] options) =>
        Workspace.Run(["api", "diff", .. libraries, "--allow-additions", .. options]);

    private string[] Compile(string shape, int parts) =>
        [
            _workspace.Compile(ApiShape.Source(shape, parts, "$1")),
            _workspace.Compile(ApiShape.Source(shape, parts, "$2")),
        ];
}
