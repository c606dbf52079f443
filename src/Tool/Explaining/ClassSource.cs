using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using ICSharpCode.Decompiler;
using ICSharpCode.Decompiler.CSharp;
using ICSharpCode.Decompiler.Metadata;

namespace Plastic.Tool.Explaining;

/// <summary>Turns woven classes back into C#, for reading.</summary>
internal static class ClassSource
{
    /// <summary>
    /// Returns each class's text by its name. Dependencies are looked for in <paramref name="folders"/>.
    /// </summary>
    public static Dictionary<string, string> Decompile(
        string assemblyPath,
        IEnumerable<string> folders,
        IEnumerable<string> classNames
    )
    {
        using var file = new PEFile(assemblyPath, PEStreamOptions.PrefetchEntireImage);
        var resolver = new UniversalAssemblyResolver(
            assemblyPath,
            throwOnError: false,
            file.DetectTargetFrameworkId(),
            streamOptions: PEStreamOptions.PrefetchMetadata
        );
        foreach (
            var folder in folders.Append(RuntimeEnvironment.GetRuntimeDirectory()).Append(AppContext.BaseDirectory)
        )
        {
            resolver.AddSearchDirectory(folder);
        }

        var settings = new DecompilerSettings { ThrowOnAssemblyResolveErrors = false, ShowXmlDocumentation = false };
        settings.CSharpFormattingOptions.IndentationString = "    ";
        var decompiler = new CSharpDecompiler(file, resolver, settings);
        var types = ClassNames.Of(file.Metadata);
        return classNames.ToDictionary(name => name, name => decompiler.DecompileTypesAsString(types[name]));
    }
}
