using System.Reflection;
using System.Runtime.Loader;

namespace Plastic.Tests.Shapes;

/// <summary>Each fixture has a struct Run, which no worker sees, whose Go returns a transcript. It must be the same woven as unwoven.</summary>
public class ShapeTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "Core", "Shapes", "Fixtures");

    public static TheoryData<string, bool, Mode> Cases
    {
        get
        {
            var cases = new TheoryData<string, bool, Mode>();
            foreach (var file in Directory.GetFiles(Folder).Order())
            {
                foreach (var mode in new[] { Mode.Around, Mode.Inline, Mode.Conduits, Mode.All })
                {
                    cases.Add(Path.GetFileName(file), false, mode);
                    cases.Add(Path.GetFileName(file), true, mode);
                }
            }

            return cases;
        }
    }

    public static TheoryData<string> Fixtures => [.. Directory.GetFiles(Folder).Order().Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_program_behaves_as_before(string fixture, bool release, Mode mode) =>
        AssertBehavesAsBefore(Fixture.Of(File.ReadAllText(Path.Combine(Folder, fixture)), release), mode);

    /// <summary>Without symbols, a body moves as bytes.</summary>
    [Theory]
    [MemberData(nameof(Fixtures))]
    public void A_program_without_symbols_behaves_as_before(string fixture)
    {
        var path = Fixture.Compile(File.ReadAllText(Path.Combine(Folder, fixture)), release: true, symbols: null);

        AssertBehavesAsBefore(path, Mode.Around);
        AssertBehavesAsBefore(path, Mode.Around | Mode.Inline);
    }

    private static void AssertBehavesAsBefore(string path, Mode mode)
    {
        var expected = Go(new AssemblyLoadContext("original").LoadFromAssemblyPath(path));
        var passThrough = new PassThrough(mode);

        var manager = passThrough.AddTo(PlasticManager.CreateBuilder().AddAssembly(path)).Verified();

        Assert.Equal(expected, Go(manager.Assemblies[0]));
        Assert.DoesNotContain(passThrough.Refused, refusal =>
            !refusal.Contains(".Refused", StringComparison.Ordinal)
            && !refusal.Contains("._refused", StringComparison.Ordinal)
        );
        Assert.Equal(mode.HasFlag(Mode.Around), passThrough.Calls > 0);
        Assert.Equal(mode.HasFlag(Mode.Conduits), passThrough.Accesses > 0);
        Assert.Equal(mode.HasFlag(Mode.Text), passThrough.Counter[0] > 0);
        Assert.DoesNotContain(manager.Assemblies[0].GetReferencedAssemblies(), name =>
            name.Name is "System.Private.CoreLib" or "Fixture" or "PlasticBodies"
        );
    }

    private static string Go(Assembly assembly) =>
        Task.Run(() =>
                string.Join(
                    '\n',
                    (IEnumerable<object>)
                        assembly
                            .GetType("Run")
                            .GetMethod("Go")
                            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, [], null)
                )
            )
            .GetAwaiter()
            .GetResult();
}
