using System.Net.Http.Json;
using Web;

namespace Plastic.AspNetCore.Tests;

public class WebSampleTests
{
    [Fact]
    public async Task Two_hosts_serve_concurrent_orders_with_a_journal_for_each()
    {
        string[] arguments = ["--urls", "http://127.0.0.1:0", "--Logging:LogLevel:Default", "None"];
        await using var east = await TestSite.Start(Site.Create(arguments));
        await using var west = await TestSite.Start(Site.Create(arguments));
        var products = Enumerable.Range(0, 40).Select(i => i % 2 == 0 ? "tea" : "coffee").ToList();

        var byHost = await Task.WhenAll(OrderAll(east), OrderAll(west));

        foreach (var offers in byHost)
        {
            // Each host has its own supplier, which times out once for each product.
            Assert.Equal(products, offers.Select(offer => offer.Product));
            Assert.Equal(["coffee", "tea"], offers.Where(WasRetried).Select(offer => offer.Product).Order());
            Assert.All(offers, offer => Assert.Equal(ExpectedJournal(offer), offer.Journal));
        }

        Task<Offer[]> OrderAll(TestSite site) => Task.WhenAll(products.Select(product => Order(site, product)));
    }

    private static bool WasRetried(Offer offer) => offer.Journal.Contains("attempt 1 timed out");

    private static string[] ExpectedJournal(Offer offer)
    {
        var order = $"Order({offer.Product})";
        var price = $"PriceAsync({offer.Product})";
        return WasRetried(offer) ? [order, price, "attempt 1 timed out", price] : [order, price];
    }

    private static async Task<Offer> Order(TestSite site, string product)
    {
        using var response = await site.Client.PostAsync($"/order/{product}", null);
        return (await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<Offer>())!;
    }
}
