using Web.Workers;

namespace Web.Services;

/// <summary>One instance serves all requests, and its advice writes to the journal of each.</summary>
public class Quotes(Supplier supplier)
{
    [Audited]
    [Retry(3)]
    public async Task<decimal?> PriceAsync(string product) => await supplier.AskAsync(product) * 2;
}
