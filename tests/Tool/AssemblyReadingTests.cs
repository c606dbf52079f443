using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Plastic.Tool.Api;

namespace Plastic.Tool.Tests;

public sealed class AssemblyReadingTests : IDisposable
{
    private const string Dependency = "namespace Parts; public interface IPart { } public class Part { }";
    private const string Dependent = "public class Wheel : Parts.Part, Parts.IPart { }";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void The_assembly_is_neither_run_nor_loaded()
    {
        var witness = _workspace.PathOf("ran");
        _workspace.Record(
            _workspace.Compile(
                $$"""
                [Trap] public class TrapAttribute : System.Attribute
                {
                    static TrapAttribute() => Spring();
                    public TrapAttribute() => Spring();
                    [System.Runtime.CompilerServices.ModuleInitializer] public static void Spring() => System.IO.File.WriteAllText(@"{{witness}}", "");
                }
                """,
                "Trap"
            )
        );

        Assert.False(File.Exists(witness));
        Assert.DoesNotContain(AppDomain.CurrentDomain.GetAssemblies(), assembly => assembly.GetName().Name == "Trap");
    }

    [Fact]
    public void An_assembly_and_its_dependency_may_be_named_like_the_tools_own()
    {
        var dependency = _workspace.Compile(Dependency, "Mono.Cecil");
        var assembly = _workspace.Compile(Dependent, "System.CommandLine", dependency);

        Expect.BadInput(_workspace.Accept(assembly), "needs the assembly Mono.Cecil");
        File.Copy(dependency, Path.Combine(Path.GetDirectoryName(assembly)!, "Mono.Cecil.dll"));
        Assert.Contains("public class Wheel : Parts.Part, Parts.IPart", _workspace.Record(assembly));
    }

    [Fact]
    public void A_dependency_is_found_in_a_named_folder()
    {
        var dependency = _workspace.Compile(Dependency, "Parts");
        var assembly = _workspace.Compile(Dependent, "Sample", dependency);
        _workspace.Record(assembly, "--reference", Path.GetDirectoryName(dependency)!);

        Assert.True(ApiLock.Check(assembly, _workspace.Baseline, Path.GetDirectoryName(dependency)!).IsUnchanged);
        Expect.BadInput(_workspace.Check(assembly, "--reference", _workspace.PathOf("nowhere")), "reference folder");
    }

    [Theory]
    [InlineData("build2/Sample.deps.json", "runtime")]
    [InlineData("obj/project.assets.json", "compile")]
    public void A_dependency_is_found_in_the_NuGet_cache(string manifest, string assets)
    {
        var dependency = _workspace.Compile(Dependency, "Parts");
        var assembly = _workspace.Compile(Dependent, "Sample", dependency);
        File.Copy(
            dependency,
            Path.Combine(
                Directory.CreateDirectory(_workspace.PathOf("cache/acme.parts/1.2.0/lib/net10.0")).FullName,
                "Parts.dll"
            )
        );
        Directory.CreateDirectory(_workspace.PathOf("obj"));
        File.WriteAllText(
            _workspace.PathOf(manifest),
            $$"""{ "targets": { "net10.0": { "Acme.Parts/1.2.0": { "{{assets}}": { "lib/net10.0/Parts.dll": {} } } } } }"""
        );

        var run = Workspace.Run(
            environment =>
                environment with
                {
                    Variable = name => name == "NUGET_PACKAGES" ? _workspace.PathOf("cache") : null,
                },
            "api",
            "accept",
            assembly,
            "--baseline",
            _workspace.Baseline
        );

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains("Parts.IPart", File.ReadAllText(_workspace.Baseline));
    }

    [Fact]
    public void A_dependency_is_found_in_the_ASP_NET_Core_framework()
    {
        var shared = Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "Microsoft.AspNetCore.App");
        var dependency = Directory
            .GetFiles(shared, "Microsoft.AspNetCore.Http.Abstractions.dll", SearchOption.AllDirectories)
            .Order()
            .First();

        var assembly = _workspace.Compile(
            "public interface IPage : Microsoft.AspNetCore.Http.IResult { }",
            "Sample",
            dependency
        );

        Assert.Contains("IPage : Microsoft.AspNetCore.Http.IResult", _workspace.Record(assembly));
    }

    [Fact]
    public void Namespaces_that_start_with_System_or_Microsoft_are_API()
    {
        var text = _workspace.Record(
            _workspace.Compile(
                "namespace Systematic { public record A; } namespace Microsoft.Extensions { public class B; }"
            )
        );

        Assert.Contains("    public record A", text);
        Assert.Contains("    public class B", text);
    }

    [Theory]
    [InlineData(typeof(Newtonsoft.Json.JsonConvert), "public static class JsonConvert")]
    [InlineData(typeof(Mono.Cecil.TypeDefinition), "public sealed class TypeDefinition")]
    public void A_real_library_matches_its_own_baseline_which_has_a_short_trailer(Type type, string declaration)
    {
        var lines = _workspace.Record(type.Assembly.Location).Split('\n');

        Assert.Contains(lines, line => line.Contains(declaration, StringComparison.Ordinal));
        Assert.InRange(lines.Count(line => line.StartsWith("//", StringComparison.Ordinal)), 3, lines.Length / 20);
        Assert.Equal(0, _workspace.Check(type.Assembly.Location).ExitCode);
    }

    [Fact]
    public void A_forwarded_type_is_still_checked()
    {
        bool Breaks(string members)
        {
            var target = _workspace.Compile($"public class Part {{ {members} }}", "Parts");
            var facade = _workspace.Compile(
                "[assembly: System.Runtime.CompilerServices.TypeForwardedTo(typeof(Part))]",
                "Sample",
                target
            );
            var report = ApiLock.Check(facade, _workspace.Baseline, Path.GetDirectoryName(target)!);
            Assert.Contains("a forwarder leads callers there", report.Text);
            return report.HasBreakingChanges;
        }

        _workspace.Record(_workspace.Compile("public class Part { public void Fit() {} }"));

        Assert.False(Breaks("public void Fit() {}"));
        Assert.True(Breaks(""));
    }

    [Theory]
    [InlineData("Other", "", "Its name changed")]
    [InlineData("Sample", """[assembly: System.Diagnostics.CodeAnalysis.Experimental("X1")]""", "Experimental")]
    public void A_change_to_the_assembly_itself_can_break(string name, string attributes, string reason)
    {
        _workspace.Record(_workspace.Compile("public class C { }"));

        var report = ApiLock.Check(_workspace.Compile(attributes + "public class C { }", name), _workspace.Baseline);

        Assert.True(report.HasBreakingChanges);
        Assert.Contains(reason, report.Text);
    }

    [Theory]
    [InlineData("public int X() => 1;", "X()", false)]
    [InlineData("public int X = 1;", "X", true)]
    public void Moving_a_member_to_a_base_class_breaks_exactly_when_the_runtime_fails(
        string member,
        string use,
        bool breaks
    )
    {
        var before = _workspace.Compile($"public class B {{ }} public class C : B {{ {member} }}");
        var after = _workspace.Compile($"public class B {{ {member} }} public class C : B {{ }}");
        var caller = _workspace.Compile(
            $"public class Caller {{ public static int Run() => new C().{use}; }}",
            "Caller",
            before
        );
        _workspace.Record(before);
        var context = new AssemblyLoadContext(null, isCollectible: true);
        Assembly Load(string path) => context.LoadFromStream(new MemoryStream(File.ReadAllBytes(path)));

        Load(after);
        var failure = Record.Exception(() => Load(caller).GetType("Caller")!.GetMethod("Run")!.Invoke(null, null));

        Assert.Equal(
            (breaks, breaks),
            (
                failure?.InnerException is MissingMemberException,
                ApiLock.Check(after, _workspace.Baseline).HasBreakingChanges
            )
        );
    }

    [Theory]
    [InlineData("missing", "does not exist")]
    [InlineData("folder", "is a folder")]
    [InlineData("empty", "is empty")]
    [InlineData("text", "is not a .NET assembly")]
    [InlineData("elf", "is native code")]
    [InlineData("native", "is native code")]
    [InlineData("half", "is cut short")]
    [InlineData("almost", "is cut short")]
    public void A_file_that_is_no_assembly_is_named_and_damages_nothing(string kind, string cause)
    {
        var good = _workspace.Compile("public class C { }");
        var baseline = _workspace.Record(good);
        var image = File.ReadAllBytes(good);
        var path = kind == "folder" ? _workspace.Root : _workspace.PathOf("Bad.dll");
        byte[]? content = kind switch
        {
            "empty" => [],
            "text" => [.. "<Project />"u8],
            "elf" => [.. "\u007FELF"u8, .. new byte[60]],
            "native" => WithoutRuntimeHeader(image),
            "half" => image[..(image.Length / 2)],
            "almost" => image[..^1],
            _ => null,
        };
        if (content is not null)
        {
            File.WriteAllBytes(path, content);
        }

        Expect.BadInput(_workspace.Check(path), cause);
        Expect.BadInput(_workspace.Accept(path, "--allow-breaking", "--overwrite"), cause);
        Assert.Equal(baseline, File.ReadAllText(_workspace.Baseline));
    }

    // Clears the 15th data directory of a 32-bit image, which is all that makes it a managed one.
    private static byte[] WithoutRuntimeHeader(byte[] image)
    {
        var optionalHeader = BitConverter.ToInt32(image, 0x3C) + 24;
        Array.Clear(image, optionalHeader + 96 + (14 * 8), 8);
        return image;
    }
}
