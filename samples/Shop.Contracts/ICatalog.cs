namespace Shop.Contracts;

/// <summary>What the shop sells.</summary>
public interface ICatalog
{
    /// <summary>The price of one item.</summary>
    int PriceOf(string item);
}
