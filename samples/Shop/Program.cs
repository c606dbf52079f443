using Shop;
using Shop.Setup;

string[] stillOld =
    args is ["all"] ? [.. ShopModule.WorkerIds]
    : args is ["none"] ? []
    : args;
if (stillOld.Except(ShopModule.WorkerIds).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no worker '{unknown}'. Name the workers to run in their old form: all, none, or some of {string.Join(", ", ShopModule.WorkerIds)}."
    );
    return 2;
}

using var site = new Site(args is [] ? new ShopModule() : new ShopModule(stillOld), Console.Out);

Console.WriteLine("What the workers did");
foreach (var page in site.Manager.Plan.GroupBy(entry => entry.ClassName))
{
    Console.WriteLine($"\n{page.Key}");
    foreach (var entry in page)
    {
        Console.WriteLine($"  {entry}");
    }
}

Console.WriteLine("\nWhat the pages do now\n");
Scenario.Run(site);
return 0;
