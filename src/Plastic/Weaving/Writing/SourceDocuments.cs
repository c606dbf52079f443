using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Weaving.Emit;
using AssemblyFile = Plastic.Reading.AssemblyFile;
using Document = Mono.Cecil.Cil.Document;
using ModuleDefinition = Mono.Cecil.ModuleDefinition;
using SequencePoint = Mono.Cecil.Cil.SequencePoint;

namespace Plastic.Weaving;

/// <summary>
/// Keeps every source file in the symbols, with its embedded text. Cecil writes only the files that some method has a
/// line in. So the module's first method, which nothing calls, has a hidden line in each, in their original order.
/// </summary>
internal static class SourceDocuments
{
    private const int HiddenLine = 0xFEEFEE;

    public static void Keep(ModuleDefinition module, AssemblyFile input)
    {
        using var symbols = Open(input);
        if (symbols is null)
        {
            return;
        }

        var method = Members.Method(
            "<Plastic>Documents",
            MethodAttributes.Private | MethodAttributes.Static,
            module.TypeSystem.Void
        );
        module.Types[0].Methods.Insert(0, method);
        var il = new Emitter(method);
        var reader = symbols.GetMetadataReader();
        foreach (var handle in reader.Documents)
        {
            var line = new SequencePoint(il.Op(OpCodes.Nop).Last, Read(reader, handle))
            {
                StartLine = HiddenLine,
                EndLine = HiddenLine,
            };
            method.DebugInformation.SequencePoints.Add(line);
        }

        il.Return();
    }

    private static MetadataReaderProvider? Open(AssemblyFile input)
    {
        if (input.Symbols is not null)
        {
            return MetadataReaderProvider.FromPortablePdbStream(new MemoryStream(input.Symbols, writable: false));
        }

        if (!input.HasEmbeddedSymbols)
        {
            return null;
        }

        using var image = new PEReader(new MemoryStream(input.Image, writable: false));
        var entry = image
            .ReadDebugDirectory()
            .First(found => found.Type == DebugDirectoryEntryType.EmbeddedPortablePdb);
        return image.ReadEmbeddedPortablePdbDebugDirectoryData(entry);
    }

    private static Document Read(MetadataReader reader, DocumentHandle handle)
    {
        var stored = reader.GetDocument(handle);
        var document = new Document(reader.GetString(stored.Name))
        {
            Hash = reader.GetBlobBytes(stored.Hash),
            HashAlgorithmGuid = reader.GetGuid(stored.HashAlgorithm),
            LanguageGuid = reader.GetGuid(stored.Language),
        };
        foreach (var information in reader.GetCustomDebugInformation(handle).Select(reader.GetCustomDebugInformation))
        {
            var kind = reader.GetGuid(information.Kind);
            document.CustomDebugInformations.Add(
                new BinaryCustomDebugInformation(kind, reader.GetBlobBytes(information.Value))
            );
        }

        return document;
    }
}
