namespace Plastic.Tool.Tests;

public sealed class TransformedApiTests : IDisposable
{
    private readonly Workspace _workspace = new();
    private readonly ShopFolder _shop = new();

    [Fact]
    public void Migrating_any_worker_of_the_shop_keeps_its_api()
    {
        var baseline = _workspace.Record(
            _shop.Components,
            "--transformed",
            "--module",
            _shop.Module("AllOld", "builder.AddModule(new ShopModule(ShopModule.WorkerIds));")
        );
        var modules = Shop
            .Setup.ShopModule.WorkerIds.Select(id =>
                _shop.Module(
                    $"New{id}",
                    $"builder.AddModule(new ShopModule([.. ShopModule.WorkerIds.Except([\"{id}\"])]));"
                )
            )
            .Append(_shop.Module("AllNew", "builder.AddModule(new ShopModule([]));"));

        Assert.Contains("GetItemCount()", baseline);
        Assert.All(modules, module =>
            Assert.StartsWith("Passed", _workspace.Check(_shop.Components, "--transformed", "--module", module).Out)
        );
    }

    [Fact]
    public void A_worker_that_makes_other_members_fails_the_check()
    {
        _workspace.Record(
            Sources.WithWorkers(
                """Old("Property", t => t.AddMethod(new(Modifiers.Public, "int", "GetTotal", null, null), "return _total;"));"""
            ),
            "--transformed"
        );

        var run = _workspace.Check(
            Sources.WithWorkers(
                """builder.AddWorker("Property", (c, _, _) => c.AllFields.ToList().ForEach(f => f.CreateAccessors(PropertyAccess.ReadOnly)));"""
            ),
            "--transformed"
        );

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("breaking: App.Calc.GetTotal\n", run.Out);
        Assert.Contains("addition: App.Calc.Total\n", run.Out);
    }

    [Fact]
    public void The_command_to_accept_repeats_the_module()
    {
        _workspace.Record(_shop.Components, "--reference", AppContext.BaseDirectory);

        var run = _workspace.Check(_shop.Components, "--transformed", "--module", _shop.Setup);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains($" --transformed --module '{_shop.Setup}'", run.Out);
    }

    [Fact]
    public void A_woven_assembly_is_read_as_it_is()
    {
        _workspace.Record(_shop.Components, "--transformed", "--module", _shop.Setup);
        Workspace.Run("weave", _shop.Components, "--module", _shop.Setup, "--output", _shop.PathOf("woven"));

        var run = _workspace.Check(
            _shop.PathOf("woven/Shop.Components.dll"),
            "--transformed",
            "--reference",
            AppContext.BaseDirectory
        );

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
    }

    [Fact]
    public void A_module_without_transformed_is_a_usage_error() =>
        Expect.BadInput(_workspace.Accept(_shop.Components, "--module", _shop.Setup), "without --transformed");

    public void Dispose() => _workspace.Dispose();
}
