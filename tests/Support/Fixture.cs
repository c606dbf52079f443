using System.Collections.Concurrent;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace Plastic.Testing;

/// <summary>Compiles source into an assembly on disk, as a user's build would. It may use anything that the test project has.</summary>
public static class Fixture
{
    private const string Usings = """
        global using System; global using System.Collections.Generic; global using System.Linq; global using System.Threading;
        global using System.Threading.Tasks; global using Plastic.Abstractions; global using Plastic.Testing;
        """;

    private static readonly Lazy<string> Root = new(() =>
    {
        var root = Directory.CreateTempSubdirectory("plastic tests ").FullName;
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Directory.Delete(root, recursive: true);
        return root;
    });

    private static readonly Lazy<MetadataReference[]> References = new(() =>
    {
        // The reference pack, so that a fixture refers to System.Runtime as a real build's output does.
        var runtime = new DirectoryInfo(Path.GetDirectoryName(typeof(object).Assembly.Location));
        var pack = new DirectoryInfo(
            Path.Combine(runtime.Parent.Parent.Parent.FullName, "packs", "Microsoft.NETCore.App.Ref")
        )
            .GetDirectories("10.*")
            .OrderBy(version => version.Name, StringComparer.Ordinal)
            .Last();
        var own = Directory
            .GetFiles(AppContext.BaseDirectory, "*.dll")
            .Where(path =>
                Path.GetFileName(path) is var name
                && (
                    name.StartsWith("Plastic", StringComparison.Ordinal)
                    || name.StartsWith("Microsoft.Extensions", StringComparison.Ordinal)
                    || name is "Support.dll" or "Compat.dll"
                )
            );
        return
        [
            .. Directory
                .GetFiles(Path.Combine(pack.FullName, "ref", "net10.0"), "*.dll")
                .Concat(own)
                .Select(path => MetadataReference.CreateFromFile(path)),
        ];
    });

    private static readonly ConcurrentDictionary<(string, bool), Lazy<string>> Compiled = new();

    public static string NewFolder() =>
        Directory.CreateDirectory(Path.Combine(Root.Value, Guid.NewGuid().ToString("N"))).FullName;

    /// <summary>The same source gives the same file, which no test may change.</summary>
    public static string Of(string source, bool release = false) =>
        Compiled.GetOrAdd((source, release), _ => new(() => Compile(source, release: release))).Value;

    public static string Compile(
        string source,
        string name = "Fixture",
        bool release = false,
        DebugInformationFormat? symbols = DebugInformationFormat.PortablePdb,
        string folder = null,
        params string[] references
    )
    {
        var path = Path.Combine(folder ?? NewFolder(), name + ".dll");
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: release ? OptimizationLevel.Release : OptimizationLevel.Debug,
            allowUnsafe: true,
            deterministic: true
        );
        var compilation = CSharpCompilation.Create(
            name,
            [
                CSharpSyntaxTree.ParseText(source, path: $"/src/{name}.cs", encoding: Encoding.UTF8),
                CSharpSyntaxTree.ParseText(Usings, path: "/src/Usings.cs", encoding: Encoding.UTF8),
            ],
            References.Value.Concat(references.Select(reference => MetadataReference.CreateFromFile(reference))),
            options
        );
        using var image = File.Create(path);
        using var pdb =
            symbols == DebugInformationFormat.PortablePdb ? File.Create(Path.ChangeExtension(path, ".pdb")) : null;
        var result = compilation.Emit(
            image,
            pdb,
            embeddedTexts: symbols is null
                ? null
                : [EmbeddedText.FromSource("/src/Usings.cs", compilation.SyntaxTrees[1].GetText())],
            options: new EmitOptions(debugInformationFormat: symbols ?? DebugInformationFormat.PortablePdb)
        );
        return result.Success
            ? path
            : throw new InvalidOperationException(
                string.Join('\n', result.Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error))
            );
    }
}
