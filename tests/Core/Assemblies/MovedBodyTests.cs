using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Plastic.Tests.Assemblies;

/// <summary>In a module without symbols, the weaver moves a body without reading its instructions.</summary>
public class MovedBodyTests
{
    private const byte RoomyStack = 77;

    private const string Source = """
        using System.Reflection;
        public class Subject
        {
            public int Sum(int count) { var sum = 0; for (var i = 0; i < count; i++) { sum += i; } return sum; }
            public string Name(int choice) => choice switch { 0 => "a", 1 => "b", 2 => "c", _ => MethodBase.GetCurrentMethod().Name };
        }
        """;

    [Fact]
    public void A_body_is_copied_as_it_is()
    {
        var path = Fixture.Compile(Source, release: true, symbols: null);
        WidenStackOfFirstMethod(path);

        var subject = Advised(path);

        // Cecil works out the stack's size afresh for a body that it has read.
        MethodInfo moved = subject.GetType().GetMethod("Sum$body", Woven.Declared);
        Assert.Equal(RoomyStack, moved.GetMethodBody().MaxStackSize);
        Assert.Equal(6, subject.Sum(4));
    }

    [Fact]
    public void A_body_that_asks_for_its_method_is_still_corrected() =>
        Assert.Equal("Name", Advised(Fixture.Compile(Source, release: true, symbols: null)).Name(3));

    private static dynamic Advised(string path) =>
        PlasticManager
            .CreateBuilder()
            .AddAssembly(path)
            .For("Subject", subject =>
            {
                subject.Method("Sum").AddAdvice(call => call.Proceed());
                subject.Method("Name").AddAdvice(call => call.Proceed());
            })
            .Verified()
            .New("Subject");

    private static void WidenStackOfFirstMethod(string path)
    {
        const int PlaceInHeader = 2;
        var image = File.ReadAllBytes(path);
        using var file = new PEReader(new MemoryStream(image));
        var metadata = file.GetMetadataReader();
        var address = metadata.GetMethodDefinition(metadata.MethodDefinitions.First()).RelativeVirtualAddress;
        file.PEHeaders.TryGetDirectoryOffset(new DirectoryEntry(address, 0), out var offset);
        image[offset + PlaceInHeader] = RoomyStack;
        File.WriteAllBytes(path, image);
    }
}
