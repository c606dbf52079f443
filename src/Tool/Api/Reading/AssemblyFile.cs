using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Mono.Cecil;
using AssemblyDefinition = Mono.Cecil.AssemblyDefinition;

namespace Plastic.Tool.Api.Reading;

/// <summary>Opens an assembly as data, and says what is wrong with a file that is none.</summary>
internal static class AssemblyFile
{
    /// <exception cref="InputException">The file is missing, native, cut short or damaged.</exception>
    public static AssemblyDefinition Open(string path, IAssemblyResolver resolver)
    {
        var bytes = InputFile.Read(path, "assembly");
        return ProblemWith(bytes) is { } problem
            ? throw new InputException($"'{path}' {problem}.")
            : Guard(path, () =>
                AssemblyDefinition.ReadAssembly(
                    new MemoryStream(bytes),
                    new ReaderParameters { AssemblyResolver = resolver }
                )
            );
    }

    /// <summary>Runs work that reads metadata. Cecil reads it lazily, and reports damage with exceptions of every type.</summary>
    public static T Guard<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (AssemblyResolutionException error)
        {
            throw new InputException(
                $"The API of '{path}' needs the assembly {error.AssemblyReference.Name}, which is not beside it, in the NuGet cache or in a shared framework. "
                    + "Restore the project, or name its folder with --reference.",
                error
            );
        }
        catch (Exception error) when (error is not InputException)
        {
            var cause =
                error is OutOfMemoryException ? "Reading it takes more memory than the tool allows." : error.Message;
            throw new InputException($"The metadata of '{path}' is damaged or unsupported. {cause}", error);
        }
    }

    private static string? ProblemWith(byte[] bytes)
    {
        switch (bytes)
        {
            case []:
                return "is empty, not a .NET assembly";
            case [0x7F, (byte)'E', (byte)'L', (byte)'F', ..] or [0xCF, 0xFA, 0xED, 0xFE, ..]:
                return "is native code, not a .NET assembly";
            case not [(byte)'M', (byte)'Z', ..]:
                return "is not a .NET assembly. Name the compiled .dll";
        }

        try
        {
            using var image = new PEReader(new MemoryStream(bytes));
            return image.PEHeaders.SectionHeaders.Any(section =>
                    (long)section.PointerToRawData + section.SizeOfRawData > bytes.Length
                )
                    ? "is cut short. Build or copy it again"
                : !image.HasMetadata ? "is native code, not a .NET assembly"
                : !image.GetMetadataReader().IsAssembly ? "is a module, not an assembly"
                : null;
        }
        catch (BadImageFormatException)
        {
            return "is cut short or damaged. Build or copy it again";
        }
    }
}
