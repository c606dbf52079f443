using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using Plastic.Testing;

namespace WovenRoslyn;

/// <summary>Compiles Plastic's engine with whichever Roslyn is in this assembly's load context.</summary>
public static class Compiler
{
    private const string Usings = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;
        global using System.Threading; global using System.Threading.Tasks;
        """;

    public static byte[] Compile()
    {
        var parsing = new CSharpParseOptions(LanguageVersion.Latest, preprocessorSymbols: ["NET", "NET9_0_OR_GREATER"]);
        var trees = Sources()
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), parsing, path, Encoding.UTF8))
            .Append(CSharpSyntaxTree.ParseText(Usings, parsing, "Usings.cs", Encoding.UTF8));
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release,
            allowUnsafe: true,
            concurrentBuild: false,
            deterministic: true,
            nullableContextOptions: NullableContextOptions.Enable
        );

        // The name is the one to which Plastic.Abstractions shows its internal types.
        using var image = new MemoryStream();
        var result = CSharpCompilation
            .Create("Plastic", trees, References(), options)
            .Emit(image, options: new EmitOptions(debugInformationFormat: DebugInformationFormat.Embedded));
        if (!result.Success)
        {
            var errors = result.Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error);
            throw new InvalidOperationException(string.Join('\n', errors.Take(10)));
        }

        return image.ToArray();
    }

    private static IEnumerable<string> Sources() =>
        Directory
            .EnumerateFiles(Path.Combine(Repository.Root, "src", "Plastic"), "*.cs", SearchOption.AllDirectories)
            .Where(path => !path.Contains($"{Path.DirectorySeparatorChar}obj{Path.DirectorySeparatorChar}"))
            .Order(StringComparer.Ordinal);

    private static IEnumerable<MetadataReference> References() =>
        ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path) is not ("Plastic.dll" or "Plastic.Weaver.dll" or "WovenRoslyn.dll"))
            .Order(StringComparer.Ordinal)
            .Select(path => MetadataReference.CreateFromFile(path));
}
