using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Plastic.Model;

namespace Plastic.Reading;

/// <summary>An assembly and its symbols, in memory, so that no file stays open.</summary>
internal sealed record AssemblyFile(string Name, string Path, byte[] Image, byte[]? Symbols, bool HasEmbeddedSymbols)
{
    /// <summary>
    /// Reads a file and checks that it is a whole .NET assembly. Symbols that cannot be used are a warning.
    /// </summary>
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
            throw new ProblemSite().Failure(
                Codes.UnreadableFile,
                $"The file '{path}' cannot be read: {WhyUnreadable(path, e)}",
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

    private static string WhyUnreadable(string path, Exception failure)
    {
        if (Directory.Exists(path))
        {
            return "it is a folder.";
        }

        return failure is FileNotFoundException or DirectoryNotFoundException ? "it does not exist." : failure.Message;
    }

    /// <summary>Returns the assembly's name, or throws if the image is not one that can be woven.</summary>
    private static string Check(PEReader reader, int length, string path)
    {
        var isTruncated = reader.PEHeaders.SectionHeaders.Any(section =>
            (long)section.PointerToRawData + section.SizeOfRawData > length
        );
        if (isTruncated || reader.PEHeaders.IsCoffOnly)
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
        if (!metadata.IsAssembly)
        {
            throw Refuse(path, "it is a module, not an assembly");
        }

        return metadata.GetString(metadata.GetAssemblyDefinition().Name);
    }

    private static AssemblyFile ReadSymbols(AssemblyFile file, PEReader reader, List<TransformationProblem> warnings)
    {
        var beside = System.IO.Path.ChangeExtension(file.Path, ".pdb");
        byte[]? symbols = null;
        Stream? Open(string recorded)
        {
            var found = File.Exists(recorded) ? recorded : beside;
            if (!File.Exists(found))
            {
                return null;
            }

            symbols = File.ReadAllBytes(found);
            return new MemoryStream(symbols);
        }

        try
        {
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
                    $"The symbols of '{file.Path}' are damaged, not portable or from another build, "
                        + "so traces and errors have no lines.",
                    "Build it again with portable symbols."
                )
            );
        }

        return file;
    }
}
