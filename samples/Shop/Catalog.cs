using Shop.Contracts;

namespace Shop;

/// <summary>A price list that reports each look-up, which shows when a total was cached.</summary>
internal sealed class Catalog(IJournal journal) : ICatalog
{
    private readonly Dictionary<string, int> _prices = new() { ["tea"] = 4, ["mug"] = 9 };

    public int PriceOf(string item)
    {
        journal.Note($"looking up {item}");
        return _prices[item];
    }
}
