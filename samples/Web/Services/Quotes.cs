using Web.Workers;

namespace Web.Services;

public class Quotes(Supplier supplier)
{
    [Audited]
    [Retry(3)]
    public async Task<decimal?> PriceAsync(string product) => await supplier.AskAsync(product) * 2;
}
