namespace Plastic.Tool.Tests;

public sealed class DependencyTests : IDisposable
{
    private const string Parts = """
        namespace Parts;
        public enum Level : byte { Low, High }
        public class MarkAttribute(Level level) : System.Attribute;
        public class NoteAttribute(string text) : System.Attribute;
        public struct Size { public string Unit; }
        public interface IPart { void Fit(); }
        public class Part<T> { public virtual void Turn(T by) {} }
        """;
    private const string Library = """
        using Parts;
        [Mark(Level.High)] public class Wheel : Part<int>, IPart { [Note("a")] public void Fit() {} }
        public struct Rim { public Size Size; }
        public interface IWheel : IPart;
        """;
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("public virtual void Turn(T by) {}", "", "Parts.Part<>.Turn")]
    [InlineData("virtual void Turn", "void Turn", "no longer be overridden")]
    [InlineData("void Fit();", "void Fit(); void Oil() {}", null)]
    [InlineData("public class Part<T>", "public class Other; public class Part<T>", null)]
    public void A_member_that_is_inherited_from_a_dependency_is_locked(string original, string changed, string? cause)
    {
        _workspace.Record(WithDependency(Library, Parts));

        var run = _workspace.Check(WithDependency(Library, Parts.Replace(original, changed)), "--allow-additions");

        Assert.Equal(cause is null ? 0 : 1, run.ExitCode);
        Assert.Contains(cause ?? "Passed", run.Out);
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void Without_a_dependency_the_rest_is_still_checked(bool acceptedWithIt, bool checkedWithIt)
    {
        string Build(string source, bool hasDependency) =>
            hasDependency
                ? WithDependency(source, Parts)
                : _workspace.Compile(source, "Sample", _workspace.Compile(Parts, "Parts"));

        _workspace.Record(Build(Library, acceptedWithIt), "--allow-missing");
        var same = _workspace.Check(Build(Library, checkedWithIt), "--allow-missing");
        var changed = _workspace.Check(Build(Library.Replace("\"a\"", "\"b\""), checkedWithIt), "--allow-missing");

        Assert.True(same.ExitCode == 0, same.Out + same.Error);
        Assert.Contains("unchecked: The assembly Parts was not found", same.Out);
        Assert.Equal(checkedWithIt, same.Out.Contains("when the earlier API was read", StringComparison.Ordinal));
        Assert.Contains("breaking: Wheel.Fit", changed.Out);
    }

    [Fact]
    public void The_error_for_a_missing_dependency_says_how_to_go_on() =>
        Expect.BadInput(
            _workspace.Accept(_workspace.Compile(Library, "Sample", _workspace.Compile(Parts, "Parts"))),
            "--allow-missing"
        );

    [Fact]
    public void A_type_whose_forwarders_lead_in_a_circle_is_missing()
    {
        const string Part = "public class Part;";
        const string Forwarder = "[assembly: System.Runtime.CompilerServices.TypeForwardedTo(typeof(Part))]";
        var assembly = _workspace.Compile(Forwarder, "Sample", _workspace.Compile(Part, "Parts"));
        var dependency = _workspace.Compile(Forwarder, "Parts", _workspace.Compile(Part, "Sample"));
        File.Copy(dependency, Path.Combine(Path.GetDirectoryName(assembly)!, "Parts.dll"));

        var diff = Workspace.Run("api", "diff", assembly, assembly);

        Assert.Equal(0, diff.ExitCode);
        Assert.Contains("unchecked: The assembly Parts was not found", diff.Out);
        Expect.BadInput(_workspace.Accept(assembly), "needs the assembly Parts");
    }

    private string WithDependency(string source, string dependencySource)
    {
        var dependency = _workspace.Compile(dependencySource, "Parts");
        var assembly = _workspace.Compile(source, "Sample", dependency);
        File.Copy(dependency, Path.Combine(Path.GetDirectoryName(assembly)!, "Parts.dll"));
        return assembly;
    }
}
