using Plastic.Testing;

namespace Plastic.Tool.Tests;

internal static class Sources
{
    /// <summary>A library that names its own module. In the statements, <c>Old</c> and <c>New</c> add workers for the class <c>App.Calc</c>.</summary>
    public static string WithWorkers(string statements) =>
        Fixture.Compile(
            $$"""
            using Plastic;
            using Plastic.Bridge;
            using Plastic.LegacyApi;
            [assembly: PlasticModule(typeof(Setup))]

            namespace App
            {
                public class Calc
                {
                    private int _total;
                    public int Add(int amount) { Trace.Steps.Add("body"); return _total += amount; }
                }

                public class Box<T> { public class Lid { public int Size() => 1; } }
            }

            public static class Trace { public static readonly List<string> Steps = []; }

            public class Setup : IPlasticModule
            {
                public void Configure(PlasticManagerBuilder builder)
                {
                    var add = new TransformMethodSignature(Modifiers.Public, "int", "Add", ["int"], null);
                    void Old(string id, Action<IClassTransformation> work) => builder.AddWorker(id, new OldWorker((t, _) => { if (t.ClassName == "App.Calc") work(t); }));
                    void New(string id, Action<IPlasticClass> work) => builder.AddTransformer(id, c => { if (c.ClassName == "App.Calc") work(c); });
                    builder.AddNamespace("App");
                    {{statements}}
                }
            }
            """
        );
}
