using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Plastic.Model;

namespace Plastic.Reading;

/// <summary>An assembly and its symbols, in memory, so that no file stays open.</summary>
internal sealed record AssemblyFile(string Name, string Path, byte[] Image, byte[]? Symbols, bool HasEmbeddedSymbols)
{
    /// <summary>Reads a file and checks that it is a whole .NET assembly. Symbols that cannot be used are a warning.</summary>
    public static AssemblyFile Read(string path, List<TransformationProblem> warnings)
    {
        byte[] image;
        try
        {
            path = System.IO.Path.GetFullPath(path);
            image = File.ReadAllBytes(path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause =
                Directory.Exists(path) ? "it is a folder."
                : e is FileNotFoundException or DirectoryNotFoundException ? "it does not exist."
                : e.Message;
            throw new ProblemSite().Failure(
                Codes.UnreadableFile,
                $"The file '{path}' cannot be read: {cause}",
                "Check the path, and that the project has been built."
            );
        }

        try
        {
            using var reader = new PEReader(new MemoryStream(image));
            var name = Check(reader, image.Length, path);
            return ReadSymbols(new AssemblyFile(name, path, image, null, false), reader, warnings);
        }
        catch (Exception e) when (e is BadImageFormatException or OverflowException)
        {
            throw Refuse(
                path,
                image is [(byte)'M', (byte)'Z', ..] ? "it is truncated or damaged" : "it is not a .NET assembly"
            );
        }
    }

    public static TransformationException Refuse(
        string path,
        string cause,
        string remedy = "Give the .dll that the C# compiler wrote."
    ) =>
        new ProblemSite().Failure(Codes.NotTransformable, $"The file '{path}' cannot be transformed: {cause}.", remedy);

    private static string Check(PEReader reader, int length, string path)
    {
        if (
            reader.PEHeaders.IsCoffOnly
            || reader.PEHeaders.SectionHeaders.Any(section =>
                (long)section.PointerToRawData + section.SizeOfRawData > length
            )
        )
        {
            throw new BadImageFormatException();
        }

        if (reader.PEHeaders.CorHeader is not { } header)
        {
            throw Refuse(path, "it is a native file, not a .NET assembly");
        }

        if ((header.Flags & CorFlags.ILOnly) == 0 && header.ManagedNativeHeaderDirectory.Size == 0)
        {
            throw Refuse(path, "it mixes native code with IL");
        }

        var metadata = reader.GetMetadataReader();
        return metadata.IsAssembly
            ? metadata.GetString(metadata.GetAssemblyDefinition().Name)
            : throw Refuse(path, "it is a module, not an assembly");
    }

    private static AssemblyFile ReadSymbols(AssemblyFile file, PEReader reader, List<TransformationProblem> warnings)
    {
        var beside = System.IO.Path.ChangeExtension(file.Path, ".pdb");
        byte[]? symbols = null;
        try
        {
            Stream? Open(string path) =>
                (
                    File.Exists(path) ? path
                    : File.Exists(beside) ? beside
                    : null
                )
                    is { } found
                    ? new MemoryStream(symbols = File.ReadAllBytes(found))
                    : null;
            if (reader.TryOpenAssociatedPortablePdb(file.Path, Open, out var provider, out var pdbPath))
            {
                provider!.Dispose();
                return pdbPath is null ? file with { HasEmbeddedSymbols = true } : file with { Symbols = symbols };
            }
        }
        catch (Exception e) when (e is BadImageFormatException or IOException or UnauthorizedAccessException)
        {
            symbols = [];
        }

        if (symbols is not null || File.Exists(beside))
        {
            warnings.Add(
                new ProblemSite().Problem(
                    Codes.Symbols,
                    $"The symbols of '{file.Path}' are damaged, not portable or from another build, so traces and errors have no lines.",
                    "Build it again with portable symbols."
                )
            );
        }

        return file;
    }
}
