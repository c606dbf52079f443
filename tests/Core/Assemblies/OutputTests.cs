using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis.Emit;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Extensibility;
using Plastic.Tests.Shapes;

namespace Plastic.Tests.Assemblies;

public class OutputTests
{
    private const string Source = """
        [assembly: Plastic.PlasticModule(typeof(Plastic.Tests.Assemblies.OutputTests.Everything))]
        public class Subject
        {
            int _count;
            [Mark] public void Fail([Mark] int size = 3)
            {
                var local = _count.ToString() + size;
                throw new FormatException(local);
            }
            public async Task Later() { await Task.Yield();
                _count++; throw new FormatException(); }
        }
        """;

    [Theory]
    [InlineData(DebugInformationFormat.PortablePdb, " in /src/Fixture.cs:line 8")]
    [InlineData(DebugInformationFormat.Embedded, " in /src/Fixture.cs:line 8")]
    [InlineData(null, "")]
    public async Task A_stack_trace_keeps_the_users_line_and_hides_generated_frames(
        DebugInformationFormat? symbols,
        string where
    )
    {
        var subject = PlasticManager
            .CreateBuilder()
            .AddAssembly(Fixture.Compile(Source, symbols: symbols))
            .AddModule(new Everything())
            .Verified()
            .New("Subject");

        var frames = Assert
            .Throws<FormatException>(() =>
            {
                subject.Fail(1);
            })
            .StackTrace.Split('\n')
            .Select(line => line.Trim())
            .ToList();
        var later = (await Assert.ThrowsAsync<FormatException>(() => (Task)subject.Later())).StackTrace;

        Assert.Equal("at Subject.Fail$body(Int32 size)" + where, frames[0]);
        Assert.Single(frames, frame => frame.StartsWith("at Subject", StringComparison.Ordinal));
        Assert.DoesNotContain(frames, frame => frame.Contains("Plastic.Runtime", StringComparison.Ordinal));
        Assert.StartsWith("   at Subject.Later()" + where.Replace("line 8", "line 11"), later);
    }

    [Fact]
    public void Reflection_sees_the_same_members_and_the_new_ones_are_marked()
    {
        static IEnumerable<string> Members(Assembly assembly) =>
            assembly
                .GetType("Subject")
                .GetMembers(Woven.Declared)
                .Where(member => !member.IsDefined(typeof(CompilerGeneratedAttribute)))
                // A moved body is the user's code, which coverage tools would skip if it were marked.
                .Where(member => !(member is MethodInfo { IsPrivate: true } && member.Name.Contains("$body")))
                .Select(member =>
                    $"{member} {string.Join(',', member.CustomAttributes)} {string.Concat((member as MethodBase)?.GetParameters().Select(parameter => $"{parameter.Name}={parameter.DefaultValue} {parameter.CustomAttributes.Count()}") ?? [])}"
                );
        var path = Fixture.Of(Source);

        var woven = new PassThrough(Mode.All)
            .AddTo(PlasticManager.CreateBuilder().AddAssembly(path))
            .Verified()
            .Assemblies[0];

        Assert.Equal(Members(new AssemblyLoadContext("original").LoadFromAssemblyPath(path)), Members(woven));
    }

    [Fact]
    public void Two_runs_give_equal_bytes_and_the_symbols_move_with_the_bodies()
    {
        var outputs = Array.ConvertAll([Fixture.NewFolder(), Fixture.NewFolder()], folder =>
            Path.Combine(folder, "Fixture.dll")
        );
        Array.ForEach(outputs, AssemblyWeaver.Weave(Request()).Save);
        AssemblyWeaver.Weave(Request()).Save(outputs[1]);

        using var module = ModuleDefinition.ReadModule(outputs[0], new ReaderParameters { ReadSymbols = true });
        var type = module.GetType("Subject");
        var body = type.Methods.Single(method => method.Name == "Fail$body").DebugInformation;
        var step = type.NestedTypes.SelectMany(nested => nested.Methods).Single(method => method.Name == "MoveNext");

        Assert.All([".dll", ".pdb"], extension =>
            Assert.Equal(
                File.ReadAllBytes(Path.ChangeExtension(outputs[0], extension)),
                File.ReadAllBytes(Path.ChangeExtension(outputs[1], extension))
            )
        );
        Assert.Equal([6, 7, 8], body.SequencePoints.Select(point => point.StartLine));
        Assert.Equal("local", body.GetScopes().SelectMany(scope => scope.Variables).Single().Name);
        Assert.Equal("Later$body", step.DebugInformation.StateMachineKickOffMethod.Name);
        Assert.Single(step.CustomDebugInformations.OfType<AsyncMethodBodyDebugInformation>().Single().Yields);
        Assert.Equal(
            "PLA004",
            Assert
                .Throws<TransformationException>(PlasticManager.CreateBuilder().AddAssembly(outputs[0]).Create)
                .Problems[0]
                .Code
        );

        static WeaveRequest Request() => new(Fixture.Of(Source)) { SearchDirectories = [AppContext.BaseDirectory] };
    }

    [Fact]
    public void Satellites_friends_and_dependencies_beside_the_file_keep_working()
    {
        var folder = Fixture.NewFolder();
        var friend = Fixture.Compile(
            "[assembly: System.Runtime.CompilerServices.InternalsVisibleTo(\"Fixture\")] class Secret { internal static int Value = 4; }",
            "Beside",
            folder: folder
        );
        Fixture.Compile(
            "[assembly: System.Reflection.AssemblyCulture(\"fr\")]",
            "Fixture.resources",
            folder: Directory.CreateDirectory(Path.Combine(folder, "fr")).FullName
        );
        var path = Fixture.Compile(
            "public class Subject { public int Value() => Secret.Value; }",
            folder: folder,
            references: friend
        );

        var manager = new PassThrough(Mode.All).AddTo(PlasticManager.CreateBuilder().AddAssembly(path)).Verified();

        Assert.Equal(4, manager.New("Subject").Value());
        Assert.Equal("fr", manager.Assemblies[0].GetSatelliteAssembly(new CultureInfo("fr")).GetName().CultureName);
    }

    [Fact]
    public void A_strong_named_ReadyToRun_image_is_transformed_from_its_IL()
    {
        var original = typeof(System.Web.HttpUtility).Assembly;
        var passThrough = new PassThrough(Mode.Around);

        var woven = passThrough
            .AddTo(PlasticManager.CreateBuilder().AddAssembly(original.Location))
            .Verified()
            .Assemblies[0];

        Assert.Equal(
            "a+b",
            woven.GetType("System.Web.HttpUtility").GetMethod("UrlEncode", [typeof(string)]).Invoke(null, ["a b"])
        );
        Assert.Equal((true, original.FullName), (passThrough.Calls > 0, woven.FullName));
    }

    public sealed class Everything : IPlasticModule
    {
        public void Configure(PlasticManagerBuilder builder) =>
            new PassThrough(Mode.Around | Mode.Async | Mode.Conduits).AddTo(builder);
    }
}
