using System.Diagnostics;
using System.Xml.Linq;
using Shop;
using Shop.Setup;

namespace Plastic.Compat.Migration;

public sealed class ShopTests
{
    private const string Transcript = """
        CartPage: access open, persists _itemCount and _lines, takes no payment
        CheckoutPage: access secure, persists _itemCount and _lines, takes payment
        Shopper A sends add(tea, 2) to CartPage
          request 1 of this page
          log: enter Add(tea, 2)
          log: exit Add: nothing
          Add(string, int) answered: nothing
          log: enter GetTotal()
          looking up tea
          log: exit GetTotal: 8
          page: Added tea | 2 items | total 8
          leaving with 'Added tea'
        Shopper B sends add(mug, 0) to CartPage
          request 2 of this page
          RefuseNonsense(string, int) answered: cannot add 0 mug
          log: enter GetTotal()
          log: exit GetTotal: 0
          page: Try again | 0 items | total 0
          leaving with 'Try again'
        Shopper A sends pay() to CartPage
          request 3 of this page
          no handler
          log: enter GetTotal()
          looking up tea
          log: exit GetTotal: 8
          page: Welcome | 2 items | total 8
          leaving with 'Welcome'
        Shopper A sends pay() to CheckoutPage
          request 1 of this page
          delivery starts as standard
          log: enter GetTotal()
          looking up tea
          log: exit GetTotal: 8
          log: enter TakeAll()
          log: exit TakeAll: 2
          Pay() answered: paid 8 for 2 items, express delivery
          log: enter GetTotal()
          log: exit GetTotal: 8
          page: Thank you | 0 items | total 8
          leaving with 'Thank you'
        Shopper B sends pay() to CheckoutPage
          request 2 of this page
          delivery starts as standard
          log: enter GetTotal()
          log: exit GetTotal: 0
          log: enter TakeAll()
          log: fail TakeAll: The cart is empty.
          error page: The cart is empty.
          leaving with 'Welcome'

        """;

    public static TheoryData<string> Workers => [.. ShopModule.WorkerIds];

    [Fact]
    public void All_old_workers_give_the_transcript() => AssertTranscript([.. ShopModule.WorkerIds]);

    [Fact]
    public void All_new_workers_give_the_transcript() => AssertTranscript([]);

    [Theory]
    [MemberData(nameof(Workers))]
    public void A_worker_can_be_the_first_to_migrate(string id) =>
        AssertTranscript([.. ShopModule.WorkerIds.Except([id])]);

    [Theory]
    [MemberData(nameof(Workers))]
    public void A_worker_can_be_the_last_to_migrate(string id) => AssertTranscript([id]);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Workers_can_migrate_in_a_random_order(int seed)
    {
        string[] order = [.. ShopModule.WorkerIds];
        new Random(seed).Shuffle(order);

        Assert.All(Enumerable.Range(2, order.Length - 3), migrated => AssertTranscript(order[migrated..]));
    }

    [Theory]
    [InlineData(typeof(Shop.OldWorkers.ResetWorker), "Plastic.LegacyApi")]
    [InlineData(typeof(Shop.NewWorkers.ResetWorker), "Plastic")]
    public void Each_generation_references_its_own_api_alone(Type worker, string api)
    {
        var name = worker.Assembly.GetName().Name;
        var assemblies = worker
            .Assembly.GetReferencedAssemblies()
            .Select(reference => reference.Name)
            .Where(reference => reference.StartsWith("Plastic", StringComparison.Ordinal));
        var projects = XDocument
            .Load(Path.Combine(Repository.Root, "samples", name, name + ".csproj"))
            .Descendants()
            .Select(item => (string)item.Attribute("Include"))
            .OfType<string>()
            .Select(Path.GetFileNameWithoutExtension);

        Assert.Equal([api], assemblies.Except(["Plastic.Abstractions"]));
        Assert.Equal([api, "Shop.Contracts"], projects);
    }

    [Fact]
    public async Task The_program_prints_what_the_workers_did_and_the_transcript()
    {
        var (exitCode, output, error) = await RunProgram();

        Assert.Equal((0, ""), (exitCode, error));
        Assert.Contains("  Log (new): AddAdvice GetTotal()\n", output);
        Assert.Contains("  Cached (old): InsertBefore GetTotal()\n", output);
        Assert.EndsWith(Transcript, output);
    }

    [Fact]
    public async Task The_program_refuses_an_unknown_worker()
    {
        var (exitCode, output, error) = await RunProgram("Cashed");

        Assert.Equal((2, ""), (exitCode, output));
        Assert.StartsWith("There is no worker 'Cashed'.", error);
    }

    private static void AssertTranscript(string[] stillOld)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var site = new Site(new ShopModule(stillOld), output);
        Woven.Jit(Assert.Single(site.Manager.Assemblies));

        Scenario.Run(site);

        Assert.Equal(Transcript, output.ToString());

        // Meta changes the model alone, so the plan does not show it.
        Assert.Equal(
            ShopModule.WorkerIds.Except(["Meta"]).Select(id => (id, stillOld.Contains(id))).Order(),
            site.Manager.Plan.Select(entry => (entry.Worker, entry.IsLegacy)).Distinct().Order()
        );
    }

    private static async Task<(int ExitCode, string Output, string Error)> RunProgram(params string[] arguments)
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        using var process = Process.Start(
            new ProcessStartInfo(host, [typeof(Site).Assembly.Location, .. arguments])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return (process.ExitCode, (await output).ReplaceLineEndings("\n"), await error);
    }
}
