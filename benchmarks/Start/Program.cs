using Castle.DynamicProxy;
using Mono.Cecil;
using Plastic;
using Plastic.Benchmarks;
using Plastic.Benchmarks.Start;
using Plastic.Bridge;

[assembly: PlasticModule(typeof(CountingModule))]

// One measurement in a fresh process. Each mode is a method of its own, so that it loads only what it uses.
var clock = System.Diagnostics.Stopwatch.StartNew();
var worked = args[0] switch
{
    "woven" => Check(new Local()),
    "castle" => Castle(),
    "load" => Load(args[1], args[2]),
    "cecil" => Cecil(args[1]),
    "advise" => AdviseAll(args[1]),
    "classes" => Classes(args[1]),
    _ => false,
};
var elapsed = clock.ElapsedMilliseconds;
if (args[0] is "cecil" or "advise" or "classes")
{
    Report(elapsed);
}

return worked ? 0 : 1;

static void Report(long elapsed) =>
    Console.WriteLine($"{elapsed} {System.Diagnostics.Process.GetCurrentProcess().PeakWorkingSet64}");

static bool Check(ICalculator calculator) => calculator.Add(1, 2) == 3 && Counter.Calls > 0;

static bool Castle() =>
    Check(new ProxyGenerator().CreateInterfaceProxyWithTarget<ICalculator>(new Local(), new CountingInterceptor()));

static bool Load(string assembly, string cache) =>
    Check(
        PlasticManager
            .CreateBuilder()
            .AddAssembly(assembly)
            .UseCache(cache)
            .AddWorker("Count", new CountingWorker())
            .Create()
            .GetClassInstantiator<ICalculator>("Plastic.Benchmarks.Subjects.Calculator")
            .NewInstance()
    );

static bool Cecil(string assembly)
{
    using var module = ModuleDefinition.ReadModule(assembly);
    using var written = new MemoryStream();
    module.Write(written);
    return written.Length > 0;
}

static bool AdviseAll(string assembly)
{
    var library = PlasticManager
        .CreateBuilder()
        .AddAssembly(assembly)
        .AddTransformer(CountingModule.AdviseAll)
        .Create()
        .Assemblies[0];
    return library.GetType("Newtonsoft.Json.JsonConvert")!.GetMethod("ToString", [typeof(bool)])!.Invoke(null, [true])
            is "true"
        && Counter.Calls > 0;
}

static bool Classes(string assembly) =>
    Check(
        PlasticManager
            .CreateBuilder()
            .AddAssembly(assembly)
            .AddWorker("Count", new CountingWorker())
            .Create()
            .GetClassInstantiator<ICalculator>("C1")
            .NewInstance()
    );
