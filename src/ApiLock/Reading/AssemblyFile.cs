using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Mono.Cecil;
using AssemblyDefinition = Mono.Cecil.AssemblyDefinition;

namespace Plastic.Tool.Api.Reading;

/// <summary>Opens an assembly as data, and says what is wrong with a file that is none.</summary>
internal static class AssemblyFile
{
    private const string NativeCode = "is native code, not a .NET assembly";

    /// <exception cref="InputException">The file is native, cut short, damaged or beyond the limits.</exception>
    public static AssemblyDefinition Open(AssemblyImage image, ReaderParameters parameters)
    {
        if (Guard(image.Name, () => ProblemWith(image.Bytes)) is { } problem)
        {
            throw new InputException($"'{image.Name}' {problem}.");
        }

        var assembly = Guard(image.Name, () =>
            AssemblyDefinition.ReadAssembly(new MemoryStream(image.Bytes), parameters)
        );
        Constants.Register(assembly.MainModule, image.Bytes);
        return assembly;
    }

    public static bool IsNative(AssemblyImage image) => Guard(image.Name, () => ProblemWith(image.Bytes)) == NativeCode;

    /// <summary>
    /// Runs work that reads metadata. Cecil reads it lazily, and reports damage with exceptions of every type.
    /// </summary>
    public static T Guard<T>(string path, Func<T> work)
    {
        try
        {
            return DeepStack.Run(work);
        }
        catch (LimitException error)
        {
            throw error.About($"The assembly '{path}'");
        }
        catch (AssemblyResolutionException error)
        {
            throw new InputException(
                $"The API of '{path}' needs the assembly {error.AssemblyReference.Name}, which is not beside it, in "
                    + "the NuGet cache or in a shared framework. Restore the project, name its folder with "
                    + "--reference, or go on without it with --allow-missing.",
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

    private static string? ProblemWith(byte[] bytes) =>
        bytes switch
        {
            [] => "is empty, not a .NET assembly",
            [0x7F, (byte)'E', (byte)'L', (byte)'F', ..] or [0xCF, 0xFA, 0xED, 0xFE, ..] => NativeCode,
            [(byte)'M', (byte)'Z', ..] => ProblemWithImage(bytes),
            _ => "is not a .NET assembly. Name the compiled .dll",
        };

    private static string? ProblemWithImage(byte[] bytes)
    {
        try
        {
            using var image = new PEReader(new MemoryStream(bytes));
            var sections = image.PEHeaders.SectionHeaders;
            if (sections.Any(section => (long)section.PointerToRawData + section.SizeOfRawData > bytes.Length))
            {
                return "is cut short. Build or copy it again";
            }

            if (!image.HasMetadata)
            {
                return NativeCode;
            }

            var metadata = image.GetMetadataReader();
            MetadataLimits.Check(metadata);
            return metadata.IsAssembly ? null : "is a module, not an assembly";
        }
        catch (BadImageFormatException)
        {
            return "is cut short or damaged. Build or copy it again";
        }
    }
}
