using Mono.Cecil;
using Plastic.Tool.Api.Baselines;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>An assembly's public API, in whichever format is asked for. It holds no file open.</summary>
internal sealed class ApiSurface
{
    private readonly AssemblyDefinition _assembly;
    private readonly DependencyResolver _resolver;
    private readonly Dictionary<(BaselineFormat Format, bool KeepsSurrogates), ApiReader> _readers = [];
    private readonly Dictionary<ApiReader, Baseline> _baselines = [];

    private ApiSurface(AssemblyImage image, DependencyResolver resolver)
    {
        Path = image.Name;
        _resolver = resolver;
        _assembly = resolver.Open(image);
    }

    /// <summary>What messages call the assembly.</summary>
    public string Path { get; }

    /// <summary>The baseline that records it in the current format.</summary>
    public Baseline Baseline => BaselineIn(BaselineFormat.Current);

    /// <summary>The dependencies that were needed so far, and not found.</summary>
    public IEnumerable<string> MissingAssemblies => _resolver.Missing.Names;

    /// <summary>Reads the assembly as data: none of it is loaded or run.</summary>
    /// <exception cref="InputException">The assembly is missing or damaged.</exception>
    public static ApiSurface Read(string path, DependencySearch search)
    {
        InputFile.RequireFolders(search.Folders);
        return Read(AssemblyImage.FromFile(path), search.Beside(path));
    }

    /// <exception cref="InputException">The assembly is damaged.</exception>
    public static ApiSurface Read(AssemblyImage image, DependencySearch search) =>
        new(image, new DependencyResolver(search, System.IO.Path.GetFileNameWithoutExtension(image.Name)));

    /// <exception cref="InputException">The metadata is damaged, or needs a dependency that is missing.</exception>
    public Baseline BaselineIn(BaselineFormat format, bool keepsSurrogates = true)
    {
        var reader = ReaderFor(format, keepsSurrogates);
        if (!_baselines.TryGetValue(reader, out var baseline))
        {
            baseline = AssemblyFile.Guard(Path, () =>
                Baseline.Create(GeneratorListing.ForBaseline(_assembly, reader), reader.Api)
            );
            _baselines.Add(reader, baseline);
        }

        return baseline;
    }

    public bool HasAttribute(string fullName) =>
        AssemblyFile.Guard(Path, () => _assembly.FindAttribute(fullName) is not null);

    public ITypeCatalog TypesIn(BaselineFormat format, bool keepsSurrogates = true) =>
        ReaderFor(format, keepsSurrogates).Catalog;

    /// <summary>The text that PublicApiGenerator itself would write.</summary>
    public string GeneratorText(GeneratorOptions options) =>
        AssemblyFile.Guard(Path, () =>
            GeneratorListing.ForApproval(_assembly, ReaderFor(BaselineFormat.First, keepsSurrogates: false), options)
        );

    private ApiReader ReaderFor(BaselineFormat format, bool keepsSurrogates)
    {
        var written = format == BaselineFormat.Approved ? BaselineFormat.First : format;
        var isExact = keepsSurrogates && written >= BaselineFormat.Second;
        if (!_readers.TryGetValue((written, isExact), out var reader))
        {
            reader = AssemblyFile.Guard(Path, () => new ApiReader(_assembly, _resolver, written, isExact));
            _readers.Add((written, isExact), reader);
        }

        return reader;
    }
}
