using System.Reflection;
using System.Reflection.Metadata;
using Plastic.Extensibility;

namespace Plastic.Build.Tests;

/// <summary>What debuggers and coverage tools read.</summary>
public class SymbolTests
{
    private static readonly Guid AsyncStepping = new("54FD2AC5-E925-401A-9C2A-F94F171072F8");

    [Fact]
    public void Files_without_code_stay_in_the_symbols()
    {
        var unwoven = Fixture.Of(Built.Source("", "public int One() => 1;"));

        var woven = Built.Save(AssemblyWeaver.Weave(new WeaveRequest(unwoven)));

        Assert.Contains(Documents(unwoven), document => document.Contains("Usings.cs"));
        Assert.Equal(Documents(unwoven), Documents(woven));
    }

    [Fact]
    public void An_async_method_gains_no_catch_handler_offset()
    {
        const string Members = """
            int _n;
            public async Task Later() { _n++; await Task.Yield(); _n.ToString(); }
            public async void Fire() { _n++; await Task.Yield(); }
            """;
        var unwoven = Fixture.Of(Built.Source("""type.Field("_n").SetConduit(new OutsideConduit());""", Members));

        var woven = Built.Save(AssemblyWeaver.Weave(new WeaveRequest(unwoven)));

        Assert.Equal([false, true], HaveCatchHandlers(unwoven).Order());
        Assert.Equal(HaveCatchHandlers(unwoven), HaveCatchHandlers(woven));
    }

    [Fact]
    public void A_moved_body_is_excluded_from_coverage_only_if_its_method_was()
    {
        const string Members = """
            public int Plain() => 1;
            [System.Diagnostics.CodeAnalysis.ExcludeFromCodeCoverage] public int Excluded() => 1;
            [System.Diagnostics.CodeAnalysis.ExcludeFromCodeCoverage] public int Property => 1;
            """;
        const string Worker = "foreach (var method in type.Methods) method.AddAdvice(call => call.Proceed());";

        var type = Built.Start(Built.Weave(Built.Source(Worker, Members))).GetType("Parts.Subject");

        Assert.Empty(AttributesOf(type, "Plain$body"));
        Assert.Equal(["ExcludeFromCodeCoverageAttribute"], AttributesOf(type, "Excluded$body"));
        Assert.Equal(["ExcludeFromCodeCoverageAttribute"], AttributesOf(type, "get_Property$body"));
    }

    [Fact]
    public void An_excluded_constructors_body_spans_only_its_own_lines()
    {
        const string Members = """
            int _n = 1;
            public int Between() => _n;
            [System.Diagnostics.CodeAnalysis.ExcludeFromCodeCoverage] public Subject() { }
            """;
        var woven = Built.Weave(Built.Source("type.Constructors[0].AddAdvice(call => call.Proceed());", Members));

        using var module = Mono.Cecil.ModuleDefinition.ReadModule(woven, new() { ReadSymbols = true });

        var body = module.GetType("Parts.Subject").Methods.Single(method => method.Name == "ctor$body");
        Assert.Single(body.DebugInformation.SequencePoints.Select(point => point.StartLine).Distinct());
    }

    private static IEnumerable<string> AttributesOf(Type type, string method) =>
        type.GetMethod(method, Woven.Declared).GetCustomAttributes().Select(attribute => attribute.GetType().Name);

    private static List<string> Documents(string assembly) => Read(assembly, reader => reader.Documents.Select(handle =>
            {
                var document = reader.GetDocument(handle);
                var embedded = reader.GetCustomDebugInformation(handle).Select(reader.GetCustomDebugInformation);
                var blobs = embedded.Select(found => found.Value).Append(document.Hash).Select(reader.GetBlobBytes);
                return $"{reader.GetString(document.Name)} {string.Join(' ', blobs.Select(Convert.ToHexString))}";
            }));

    private static List<bool> HaveCatchHandlers(string assembly) =>
        Read(assembly, reader =>
            reader
                .CustomDebugInformation.Select(reader.GetCustomDebugInformation)
                .Where(found => reader.GetGuid(found.Kind) == AsyncStepping)
                .Select(found => reader.GetBlobReader(found.Value).ReadInt32() != 0)
        );

    private static List<T> Read<T>(string assembly, Func<MetadataReader, IEnumerable<T>> read)
    {
        using var symbols = MetadataReaderProvider.FromPortablePdbStream(
            File.OpenRead(Path.ChangeExtension(assembly, ".pdb"))
        );
        return [.. read(symbols.GetMetadataReader())];
    }
}
