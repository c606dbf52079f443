using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Plastic.Tool.Cli;

namespace Plastic.Tool.Tests;

/// <summary>What one run of the tool returned and printed.</summary>
internal sealed record ToolRun(int ExitCode, string Out, string Error);

/// <summary>A temporary folder to compile libraries into, and a way to run the tool on them.</summary>
internal sealed class Workspace : IDisposable
{
    public static readonly MetadataReference[] Framework =
    [
        .. new[]
        {
            "System.Private.CoreLib",
            "System.Runtime",
            "System.Collections",
            "System.ComponentModel.Annotations",
            "System.Linq.Expressions",
        }.Select(name =>
            MetadataReference.CreateFromFile(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), name + ".dll"))
        ),
    ];

    private int _builds;

    public string Root { get; } = Directory.CreateTempSubdirectory("plastic-tests-").FullName;

    /// <summary>Whether to compile for .NET Standard, against the copy of it that the SDK has.</summary>
    public bool IsNetStandard { get; init; }

    /// <summary>Where <see cref="Accept"/> and <see cref="Check"/> keep the baseline.</summary>
    public string Baseline => PathOf("api.txt");

    public static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);

    /// <summary>The lines of a fixture, without comments and blank ones.</summary>
    public static IEnumerable<string> Table(string name) =>
        File.ReadLines(Fixture(name)).Where(line => line is not ("" or ['#', ..]));

    /// <summary>Takes one side of each «before|after» in a source: "$1" or "$2".</summary>
    public static string Choose(string source, string side) => Regex.Replace(source, @"«([^|«»]*)\|([^«»]*)»", side);

    public static ToolRun Run(params string[] arguments) => Run(environment => environment, arguments);

    public static ToolRun Run(Func<ToolEnvironment, ToolEnvironment> configure, params string[] arguments)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        var exitCode = Program.Run(arguments, configure(new ToolEnvironment(output, error)));
        return new ToolRun(exitCode, output.ToString(), error.ToString());
    }

    public string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    public string Compile(string source, string name = "Sample", params string[] references) =>
        Compile([source], name, references);

    /// <summary>Compiles a library into a folder of its own, and returns its path.</summary>
    public string Compile(
        IEnumerable<string> sources,
        string name = "Sample",
        string[]? references = null,
        bool release = false,
        bool referenceOnly = false
    )
    {
        var path = Path.Combine(Directory.CreateDirectory(PathOf($"build{++_builds}")).FullName, name + ".dll");
        var compilation = CSharpCompilation.Create(
            name,
            sources.Select(source => CSharpSyntaxTree.ParseText(source)),
            (IsNetStandard ? [NetStandard()] : Framework).Concat(
                (references ?? []).Select(reference => MetadataReference.CreateFromFile(reference))
            ),
            new CSharpCompilationOptions(
                OutputKind.DynamicallyLinkedLibrary,
                optimizationLevel: release ? OptimizationLevel.Release : OptimizationLevel.Debug,
                allowUnsafe: true,
                nullableContextOptions: NullableContextOptions.Enable
            )
        );
        using var stream = File.Create(path);
        var result = compilation.Emit(
            stream,
            options: new(metadataOnly: referenceOnly, includePrivateMembers: !referenceOnly)
        );
        Assert.True(
            result.Success,
            string.Join(
                '\n',
                result
                    .Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
                    .Select(diagnostic => $"{diagnostic} in {diagnostic.Location.SourceTree}")
            )
        );
        return path;
    }

    public ToolRun Accept(string assembly, params string[] options) =>
        Run(["api", "accept", assembly, "--baseline", Baseline, .. options]);

    public ToolRun Check(string assembly, params string[] options) =>
        Run(["api", "check", assembly, "--baseline", Baseline, .. options]);

    /// <summary>Accepts the assembly, which must succeed, and returns the baseline's text.</summary>
    public string Record(string assembly, params string[] options)
    {
        var run = Accept(assembly, options);
        Assert.True(run.ExitCode == 0, run.Out + run.Error);
        return File.ReadAllText(Baseline);
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);

    private static PortableExecutableReference NetStandard()
    {
        var sdks = Directory.GetDirectories(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../../sdk"));
        var files = sdks.Select(sdk => Path.Combine(sdk, "ref", "netstandard.dll"));
        return MetadataReference.CreateFromFile(files.First(File.Exists));
    }
}
