using Plastic.Abstractions;
using Shop.Contracts;

namespace Shop.Components;

/// <summary>The shopper's cart.</summary>
public class CartPage : ShopPage
{
    [Inject]
    private readonly ICatalog _catalog = null!;

    [Persist]
    private (string Item, int Count)[] _lines = [];

    [Persist]
    [Property]
    private int _itemCount;

    /// <summary>The price of all that is in the cart.</summary>
    [Log]
    [Cached]
    public int GetTotal() => _lines.Sum(line => line.Count * _catalog.PriceOf(line.Item));

    /// <summary>Empties the cart, and returns how many items it had.</summary>
    [Log]
    [Throws(typeof(InvalidOperationException))]
    protected int TakeAll()
    {
        var count = _itemCount > 0 ? _itemCount : throw new InvalidOperationException("The cart is empty.");
        _lines = [];
        _itemCount = 0;
        return count;
    }

    [Log]
    [OnEvent("add")]
    internal void Add(string item, int count)
    {
        _lines = [.. _lines, (item, count)];
        _itemCount += count;
        Say($"Added {item}");
    }
}
