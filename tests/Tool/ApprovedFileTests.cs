using System.Reflection;
using Plastic.Tool.Api.Reading;
using PublicApiGenerator;

namespace Plastic.Tool.Tests;

public sealed class ApprovedFileTests : IDisposable
{
    private const string Source = """
        [assembly: System.CLSCompliant(false), System.Runtime.CompilerServices.InternalsVisibleTo("Tests")]
        namespace Shop { public interface ICart { void Add(string sku = "a b"); } public record Line(int Count); }
        namespace Microsoft.Extensions { public static class Setup { public static void AddShop(this string s) {} } }
        """;
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("attributes")]
    [InlineData("no attributes")]
    [InlineData("records")]
    [InlineData("allowed")]
    [InlineData("extensions")]
    [InlineData("block")]
    public void The_generators_file_passes_on_its_assembly_and_fails_on_a_changed_one(string variant)
    {
        var options = new ApiGeneratorOptions
        {
            IncludeAssemblyAttributes = variant == "attributes",
            TreatRecordsAsClasses = variant != "records",
            AllowNamespacePrefixes = variant == "allowed" ? ["Microsoft.Extensions"] : [],
            UseDenyNamespacePrefixesForExtensionMethods = variant != "extensions",
            BracingStyle = variant == "block" ? "Block" : "C",
        };
        var assembly = _workspace.Compile(Source);
        var file = Approve(assembly, "Api.verified.txt", options);

        var same = Check(assembly, file);
        var changed = Check(_workspace.Compile(Source.Replace("sku", "code")), file, "--allow-additions");
        var extended = Check(
            _workspace.Compile(Source.Replace("void Add(", "void Clear() {} void Add(")),
            file,
            "--allow-additions"
        );

        Assert.True(same.ExitCode == 0, same.Out + same.Error);
        Assert.Contains("unchecked: A file of PublicApiGenerator's cannot lock", same.Out);
        Assert.Contains("breaking: Shop.ICart.Add", changed.Out);
        Assert.Contains("Passed: 1 addition", extended.Out);
    }

    [Fact]
    public void Many_namespaces_are_listed_as_the_generator_lists_them()
    {
        string[] names = ["a#", "A#", "A#.B", "A#_", "Z.N#"];
        var namespaces =
            from index in Enumerable.Range(0, 50)
            from name in names
            select $"namespace {name.Replace("#", $"{index}")} {{ public class A; public record Z(string? Name); }}";
        var assembly = _workspace.Compile(Source + string.Concat(namespaces) + "public class M;");
        var file = Approve(assembly, "Api.verified.txt", new ApiGeneratorOptions());
        var options = new GeneratorOptions { HasAssemblyAttributes = true, ListedTypes = new HashSet<string>() };

        var text = ApiSurface.Read(assembly, new()).GeneratorText(options);

        Assert.Equal(File.ReadAllText(file), text);
    }

    [Fact]
    public void A_header_that_is_no_comment_is_named()
    {
        var assembly = _workspace.Compile(Source);
        var file = Approve(assembly, "Api.verified.txt", new ApiGeneratorOptions());
        File.WriteAllText(file, "Copyright Shop\n" + File.ReadAllText(file));

        Expect.BadInput(Check(assembly, file), "Start each line of a header with //");
    }

    [Theory]
    [InlineData(typeof(Newtonsoft.Json.JsonConvert))]
    [InlineData(typeof(System.CommandLine.Command))]
    public void So_does_that_of_a_real_library(Type type)
    {
        var file = _workspace.PathOf("Api.approved.txt");
        File.WriteAllText(file, type.Assembly.GeneratePublicApi());

        var run = Check(type.Assembly.Location, file);

        Assert.True(run.ExitCode == 0, run.Out + run.Error);
    }

    [Fact]
    public void So_does_one_with_the_generators_misprints()
    {
        var source = File.ReadAllText(Workspace.Fixture("Version1.cs.txt"));
        var assembly = _workspace.Compile(source);

        var run = Check(assembly, Approve(assembly, "Api.approved.txt", new()));

        Assert.True(run.ExitCode == 0, run.Out + run.Error);
    }

    [Fact]
    public void A_file_of_another_name_needs_the_option()
    {
        var assembly = _workspace.Compile(Source);
        var file = Approve(assembly, "api.txt", new());

        Expect.BadInput(Check(assembly, file), "add --approved");
        Assert.Equal(0, Check(assembly, file, "--approved").ExitCode);
    }

    [Theory]
    [InlineData("")]
    [InlineData("\n")]
    public void Accept_leaves_it_as_the_generator_would_write_it_and_keeps_its_end(string end)
    {
        var file = Approve(_workspace.Compile(Source), "Api.approved.txt", new());
        File.AppendAllText(file, end);
        var extended = _workspace.Compile(Source + "public class More;");

        Assert.Equal(0, Workspace.Run("api", "accept", extended, "--baseline", file).ExitCode);
        Assert.Equal(
            File.ReadAllText(Approve(extended, "expected.txt", new())).ReplaceLineEndings("\n") + end,
            File.ReadAllText(file)
        );
    }

    [Fact]
    public void The_listing_marks_the_same_members_new_as_the_generator()
    {
        const string Hiding = """
            public class A { public void M(int a) {} public virtual int P => 1; public event System.Action? E; }
            public class B : A { public void N(int[] a) {} public void G<T>(T a) {} public static void S() {} }
            public class C : B
            {
                public new void M(int a) {} public void M(long a) {} public new virtual int P => 2;
                public new event System.Action? E; public new void N(int[] a) {} public new void G<U>(U a) {}
                public new static void S() {} public override string ToString() => "";
            }
            public class Open<T> { public void M(int a) {} public virtual void V() {} public int P => 1; }
            public class Closed : Open<int>
                { public new void M(int a) {} public new virtual void V() {} public new int P => 2; }
            public interface I { void M(); int P { get; } }
            public interface J : I { new void M(); new int P { get; } void M(int a); }
            """;
        var assembly = _workspace.Compile(Hiding);
        var expected = File.ReadAllText(Approve(assembly, "expected.txt", new() { IncludeAssemblyAttributes = false }));

        Assert.Contains(" new ", expected);
        Assert.StartsWith(expected.ReplaceLineEndings("\n").TrimEnd(), _workspace.Record(assembly));
    }

    private static ToolRun Check(string assembly, string file, params string[] options) =>
        Workspace.Run(["api", "check", assembly, "--baseline", file, .. options]);

    private string Approve(string assembly, string name, ApiGeneratorOptions options)
    { // A loaded file cannot be deleted on Windows, so a copy outside the workspace is loaded.
        var copy = Path.Combine(AppContext.BaseDirectory, "approved", $"{Guid.NewGuid():N}.dll");
        Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
        File.Copy(assembly, copy);
        File.WriteAllText(_workspace.PathOf(name), Assembly.LoadFile(copy).GeneratePublicApi(options));
        return _workspace.PathOf(name);
    }
}
