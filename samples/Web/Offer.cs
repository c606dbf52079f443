namespace Web;

/// <summary>A price, with what happened while it was found.</summary>
public sealed record Offer(string Product, decimal Price, IReadOnlyList<string> Journal);
