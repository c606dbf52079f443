using Pages;
using Pages.Workers;
using Plastic;

foreach (var style in Enum.GetValues<WorkerStyle>())
{
    using var manager = PlasticManager
        .CreateBuilder()
        .AddAssembly(Path.Combine(AppContext.BaseDirectory, "Pages.Components.dll"))
        .AddModule(new PagesModule(style))
        .Create();

    Console.WriteLine($"Workers: {style}");
    foreach (var markup in Scenario.Run(manager.Assemblies[0]))
    {
        Console.WriteLine($"  {markup}");
    }
}
