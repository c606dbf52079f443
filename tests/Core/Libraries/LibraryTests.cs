using System.Reflection;
using System.Runtime.Loader;
using Mono.Cecil;
using Plastic.Tests.Shapes;
using Xunit.Abstractions;

namespace Plastic.Tests.Libraries;

/// <summary>Runs a workload on a real library, as it is and with everything in it transformed.</summary>
public class LibraryTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("Newtonsoft.Json.dll", "Json", Mode.Around | Mode.Conduits)]
    [InlineData("Markdig.dll", "Markdown", Mode.Around | Mode.Conduits)]
    [InlineData("NodaTime.dll", "Time", Mode.Around | Mode.Conduits)]
    [InlineData("NodaTime.dll", "Time", Mode.Text | Mode.Around | Mode.Conduits)]
    [InlineData("netstandard/Newtonsoft.Json.dll", "Json", Mode.Inline | Mode.Async | Mode.Around | Mode.Conduits)]
    public void A_fully_transformed_library_behaves_as_before(string file, string workload, Mode mode)
    {
        var path = Path.Combine(AppContext.BaseDirectory, file);
        var source = File.ReadAllText(
            Path.Combine(Repository.Root, "tests", "Core", "Libraries", workload + ".cs.txt")
        );
        var program = Fixture.Compile(source, "Workload", references: path);
        var passThrough = new PassThrough(mode, outside: false);

        var woven = passThrough.AddTo(PlasticManager.CreateBuilder().AddAssembly(path)).Create().Assemblies[0];
        var compiled = Woven.Jit(woven);

        var expected = Run(program, new AssemblyLoadContext("original").LoadFromAssemblyPath(path));
        Assert.Equal(expected, Run(program, woven));
        var share = (double)passThrough.Intercepted / (passThrough.Intercepted + passThrough.Refused.Count);
        output.WriteLine(
            $"{passThrough.Advised} methods advised, {compiled} compiled, {passThrough.Calls} advised calls, {passThrough.Accesses} reads, {expected.Length} characters compared"
        );
        output.WriteLine(
            $"{passThrough.Intercepted} fields intercepted ({share:P1}). Refused:\n{string.Join('\n', passThrough.Refused)}"
        );
        Assert.InRange(share, 0.9, 1);
        Assert.True(passThrough.Calls > 10_000 && passThrough.Accesses > 10_000 && expected.Length > 1_000);
        Assert.Equal(mode.HasFlag(Mode.Text), passThrough.Counter[0] > 10_000);
        Assert.Empty(passThrough.NotAdvised);
        Assert.Equal(MethodsWithBodies(path), passThrough.Advised);
        Assert.DoesNotContain(woven.GetReferencedAssemblies(), name =>
            name.Name == "System.Private.CoreLib" || name.Name == woven.GetName().Name
        );
        Assert.Distinct(woven.GetReferencedAssemblies().Select(name => name.Name));
    }

    /// <summary>Counts by another way than the engine's what workers should have been offered.</summary>
    private static int MethodsWithBodies(string path)
    {
        using var module = ModuleDefinition.ReadModule(path);
        var assembly = new AssemblyLoadContext("count").LoadFromAssemblyPath(path);
        return module
            .GetTypes()
            .Where(type =>
                !type.FullName.Contains('<')
                && !type.CustomAttributes.Any(attribute => attribute.AttributeType.Name == "CompilerGeneratedAttribute")
            )
            .Where(type =>
                assembly.ManifestModule.ResolveType(type.MetadataToken.ToInt32()) is { IsClass: true } loaded
                && !loaded.IsAssignableTo(typeof(Attribute))
            )
            .Sum(type =>
                type.Methods.Count(method => method.HasBody && !method.IsConstructor && method.Name[0] != '<')
            );
    }

    private static string Run(string program, Assembly library) =>
        Task.Run(() =>
                string.Join(
                    '\n',
                    (IEnumerable<object>)
                        new With(library)
                            .LoadFromAssemblyPath(program)
                            .GetType("Run")
                            .GetMethod("Go")
                            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, [], null)
                )
            )
            .GetAwaiter()
            .GetResult();

    private sealed class With(Assembly library) : AssemblyLoadContext
    {
        protected override Assembly Load(AssemblyName assemblyName) =>
            assemblyName.Name == library.GetName().Name ? library : null;
    }
}
