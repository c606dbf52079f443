using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.VisualBasic;
using Mono.Cecil;

namespace Plastic.Tool.Tests;

public sealed class AssemblyIdentityTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void The_version_is_a_floor_that_rises_only_with_another_change()
    {
        var baseline = _workspace.Record(Versioned("2.0"));

        Assert.Contains("Its version went down", _workspace.Check(Versioned("1.9"), "--allow-additions").Out);
        Assert.Equal(0, _workspace.Check(Versioned("3.0")).ExitCode);
        Assert.Equal(baseline, _workspace.Record(Versioned("3.0")));
        Assert.Contains("version 3.0.0.0", _workspace.Record(Versioned("3.0", "public class D;")));
    }

    [Theory]
    [InlineData(1, 1, 0)]
    [InlineData(1, 2, 1)]
    [InlineData(1, 0, 1)]
    [InlineData(0, 1, 1)]
    public void Another_strong_name_key_is_breaking(byte before, byte after, int exitCode)
    {
        string Signed(byte key)
        {
            var path = _workspace.Compile("public class C;");
            using var assembly = AssemblyDefinition.ReadAssembly(new MemoryStream(File.ReadAllBytes(path)));
            assembly.Name.PublicKey = key == 0 ? [] : [.. Enumerable.Repeat(key, 160)];
            assembly.Write(path);
            return path;
        }

        _workspace.Record(Signed(before));

        Assert.Equal(exitCode, _workspace.Check(Signed(after), "--allow-additions").ExitCode);
    }

    [Theory]
    [InlineData("windows linux", "windows", 1)]
    [InlineData("windows", "windows linux", 0)]
    [InlineData("windows10.0", "windows7.0", 0)]
    [InlineData("windows", "", 0)]
    [InlineData("", "windows", 1)]
    public void The_assembly_may_gain_platforms_but_not_lose_them(string before, string after, int exitCode)
    {
        string For(string platforms)
        {
            var attributes = platforms
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(name => $"[assembly: System.Runtime.Versioning.SupportedOSPlatform(\"{name}\")]");
            return _workspace.Compile(string.Concat(attributes) + "public class C;");
        }

        _workspace.Record(For(before));

        Assert.Equal(exitCode, _workspace.Check(For(after), "--allow-additions").ExitCode);
    }

    [Theory]
    [InlineData("Default ", "", "NotDefault")]
    [InlineData(
        "Sub A() Implements System.IDisposable.Dispose",
        "Sub A()\nEnd Sub\nSub B() Implements System.IDisposable.Dispose",
        "no longer reach"
    )]
    public void What_only_Visual_Basic_can_say_is_locked(string original, string replacement, string reason)
    {
        const string Source = """
            Public Class C
                Implements System.IDisposable
                Public Overridable Sub A() Implements System.IDisposable.Dispose
                End Sub
                Default Public ReadOnly Property Cell(i As Integer) As Integer
                    Get
                        Return i
                    End Get
                End Property
            End Class
            """;
        _workspace.Record(VisualBasic(Source));

        var run = _workspace.Check(VisualBasic(Source.Replace(original, replacement)), "--allow-additions");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(reason, run.Out);
    }

    [Fact]
    public void Accept_upgrades_a_format_1_baseline()
    {
        var assembly = _workspace.Compile(File.ReadAllText(Workspace.Fixture("Version1.cs.txt")));
        File.Copy(Workspace.Fixture("Version1.txt"), _workspace.Baseline);

        Assert.Contains("baseline, format 2", _workspace.Record(assembly));
        Assert.Equal(0, _workspace.Check(assembly).ExitCode);
    }

    private string Versioned(string version, string more = "") =>
        _workspace.Compile($"[assembly: System.Reflection.AssemblyVersion(\"{version}\")] public class C; {more}");

    private string VisualBasic(string source)
    {
        var options = new VisualBasicCompilationOptions(OutputKind.DynamicallyLinkedLibrary);
        var compilation = VisualBasicCompilation.Create(
            "Sample",
            [VisualBasicSyntaxTree.ParseText(source)],
            Workspace.Framework,
            options
        );
        var path = _workspace.PathOf("Sample.dll");
        using var file = File.Create(path);
        Assert.Empty(compilation.Emit(file).Diagnostics);
        return path;
    }
}
