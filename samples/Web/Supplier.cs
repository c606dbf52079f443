using System.Collections.Concurrent;

namespace Web;

/// <summary>A price list behind a poor line: the first request for each product times out.</summary>
public sealed class Supplier
{
    private readonly Dictionary<string, decimal> _prices = new() { ["tea"] = 3.5m, ["coffee"] = 4.25m };
    private readonly ConcurrentDictionary<string, bool> _asked = new();

    public async Task<decimal?> AskAsync(string product)
    {
        await Task.Yield();
        if (!_prices.TryGetValue(product, out var price))
        {
            return null;
        }

        var isFirstRequest = _asked.TryAdd(product, true);
        if (isFirstRequest)
        {
            throw new TimeoutException();
        }

        return price;
    }
}
