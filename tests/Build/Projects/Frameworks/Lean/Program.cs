using Plastic;

Console.WriteLine($"{Environment.Version.Major}: {new Greetings.Parts.Greeter()}");

var file = typeof(Program).Assembly.Location;
Report(PlasticManager.CreateBuilder().AddAssembly(file).AddTransformer(_ => { }));
Report(PlasticManager.CreateBuilder().AddAssembly(file).AddModule(new Greetings.Setup()));

static void Report(PlasticManagerBuilder builder)
{
    try
    {
        builder.Create();
    }
    catch (TransformationException e)
    {
        Console.WriteLine($"{e.Problems[0].Code}: {e.Problems[0].Remedy}");
    }
}
