using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Reading;

namespace Plastic.Weaving;

/// <summary>Writes a woven module, with symbols of the kind that it came with. Equal input gives equal bytes.</summary>
internal static class ImageWriter
{
    public static AssemblyFile Write(ModuleDefinition module, AssemblyFile input, byte[]? signingKey = null)
    {
        SourceDocuments.Keep(module, input);
        using var image = new ExactConstantStream(module, input.Image);
        using var symbols = input.Symbols is null ? null : new MemoryStream(input.Symbols.Length * 2);
        module.Write(
            image,
            new WriterParameters
            {
                DeterministicMvid = true,
                StrongNameKeyBlob = signingKey,
                SymbolStream = symbols,
                SymbolWriterProvider = SymbolWriterFor(input),
            }
        );
        return input with { Image = image.ToArray(), Symbols = symbols?.ToArray() };
    }

    private static ISymbolWriterProvider? SymbolWriterFor(AssemblyFile input)
    {
        if (input.Symbols is not null)
        {
            return new PortablePdbWriterProvider();
        }

        return input.HasEmbeddedSymbols ? new EmbeddedSymbols() : null;
    }

    /// <summary>Cecil's provider insists on a file name, which a module written to memory lacks.</summary>
    private sealed class EmbeddedSymbols : ISymbolWriterProvider
    {
        public ISymbolWriter GetSymbolWriter(ModuleDefinition module, string fileName) =>
            new EmbeddedPortablePdbWriterProvider().GetSymbolWriter(module, module.Name);

        public ISymbolWriter GetSymbolWriter(ModuleDefinition module, Stream symbolStream) =>
            GetSymbolWriter(module, module.Name);
    }
}
