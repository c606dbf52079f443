using System.Reflection;
using System.Runtime.Loader;

namespace Plastic.Tests.Assemblies;

/// <summary>Hosts that are less plain than a program in the default context that only reads its target.</summary>
public class HostTests
{
    [Fact]
    public void A_host_may_transform_its_own_assembly_and_ask_for_its_own_attributes()
    {
        var planned = new List<Own.Level>();
        var manager = PlasticManager
            .CreateBuilder()
            .AddAssembly(typeof(HostTests).Assembly.Location)
            .AddNamespace("Plastic.Tests.Assemblies")
            .Old("Old", "Plastic.Tests.Assemblies.Own", old =>
                old.ExtendMethod(Woven.Signature("public int CompareTo(object)"), "$_ += (int)Level.High;")
            )
            .For("Plastic.Tests.Assemblies.Own", own =>
            {
                planned.Add(own.Method("CompareTo").GetAttribute<Own.LevelAttribute>().Level);
                own.Method("CompareTo")
                    .AddAdvice(call =>
                        call.SetReturnValue(
                            call.Proceed().GetReturnValue<int>() * (int)call.GetAttribute<Own.LevelAttribute>().Level
                        )
                    );
            })
            .Create();

        Assert.Equal(
            12,
            manager.GetClassInstantiator<IComparable>("Plastic.Tests.Assemblies.Own").NewInstance().CompareTo(null)
        );
        Assert.Equal([Own.Level.High], planned);
    }

    [Fact]
    public void A_cache_hit_loads_no_compiler_in_a_host_with_its_own_load_context()
    {
        var program = Fixture.Compile(
            """
            using Plastic; using Plastic.Bridge; using Plastic.LegacyApi;
            public class Host : IComponentClassTransformWorker
            {
                public void Transform(IClassTransformation old, IMutableComponentModel model) => old.AddMethod(new(Modifiers.Public, "string", "ToString", null, null), "return \"woven\";");
                public static string Run(string path, string cache) => PlasticManager.CreateBuilder().AddAssembly(path).UseCache(cache).AddWorker("Old", new Host())
                    .Create().GetClassInstantiator<IComponentInstance>("Subject").NewInstance().ToString();
            }
            """,
            "Host"
        );
        string[] arguments = [Fixture.Of("public class Subject;"), Fixture.NewFolder()];

        Assert.All([true, false], loadsCompiler =>
        {
            var host = new Isolated();
            Assert.Equal(
                "woven",
                host.LoadFromAssemblyPath(program).GetType("Host").GetMethod("Run").Invoke(null, arguments)
            );
            Assert.Equal(
                loadsCompiler,
                host.Assemblies.Any(assembly =>
                    assembly.GetName().Name.StartsWith("Microsoft.CodeAnalysis", StringComparison.Ordinal)
                )
            );
        });
    }

    private sealed class Isolated : AssemblyLoadContext
    {
        protected override Assembly Load(AssemblyName assemblyName) =>
            Path.Combine(AppContext.BaseDirectory, assemblyName.Name + ".dll") is var path && File.Exists(path)
                ? LoadFromAssemblyPath(path)
                : null;
    }
}
