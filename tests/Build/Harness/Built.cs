using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Plastic.Extensibility;

namespace Plastic.Build.Tests.Harness;

/// <summary>Weaves and starts fixtures in this process.</summary>
internal static class Built
{
    /// <summary>A module with one worker, named Work, whose body sees the class <c>Parts.Subject</c> as <c>type</c>.</summary>
    public static string Source(string worker, string members, string configure = "") =>
        $$"""
            using Plastic;
            [assembly: PlasticModule(typeof(Setup))]
            namespace Parts { public class Subject { {{members}} } }
            public class Setup : IPlasticModule
            {
                static bool AtStartUp => System.Runtime.Loader.AssemblyLoadContext.GetLoadContext(typeof(Setup).Assembly).Name == "start-up";
                public void Configure(PlasticManagerBuilder builder)
                {
                    builder.AddNamespace("Parts").AddWorker("Work", (type, support, model) => { {{worker}} });
                    {{configure}}
                }
            }
            """;

    public static string Weave(string source) => Save(AssemblyWeaver.Weave(new WeaveRequest(Fixture.Of(source))));

    public static string Save(WeaveResult result)
    {
        var path = Path.Combine(Fixture.NewFolder(), "Fixture.dll");
        result.Save(path);
        return path;
    }

    /// <summary>Loads an assembly, runs its start-up, and JIT-compiles every method.</summary>
    public static Assembly Start(string path, params string[] dependencies) => StartIn("start-up", path, dependencies);

    /// <summary>As <see cref="Start"/>, in a context whose name the workers can read.</summary>
    public static Assembly StartIn(string contextName, string path, params string[] dependencies)
    {
        var context = new AssemblyLoadContext(contextName);
        Array.ForEach(dependencies, dependency => Load(context, dependency));
        var assembly = Load(context, path);
        RuntimeHelpers.RunModuleConstructor(assembly.ManifestModule.ModuleHandle);
        Woven.Jit(assembly);
        return assembly;
    }

    public static object Call(this Assembly assembly, string method) =>
        assembly.GetType("Parts.Subject").GetMethod(method).Invoke(assembly.CreateInstance("Parts.Subject"), null);

    public static TransformationProblem StartUpProblem(string path) =>
        Assert.Single(
            Assert
                .IsType<TransformationException>(
                    Assert.Throws<TypeInitializationException>(() => Start(path)).InnerException
                )
                .Problems
        );

    // From memory, so that the folder can be deleted on Windows.
    private static Assembly Load(AssemblyLoadContext context, string path) =>
        context.LoadFromStream(new MemoryStream(File.ReadAllBytes(path)));
}
