using Microsoft.AspNetCore.Mvc;
using Web.Services;
using Web.Workers;

namespace Web.Controllers;

[ApiController]
public class ShopController(Quotes quotes, Journal journal) : ControllerBase
{
    [HttpGet("/quote/{product}")]
    public async Task<IActionResult> Quote(string product)
    {
        var price = await quotes.PriceAsync(product);
        return price is null ? NotFound() : Ok(new Offer(product, price.Value, journal.Lines));
    }

    /// <summary>Advice on an action gets the request's services, as advice on a service does.</summary>
    [Audited]
    [HttpPost("/order/{product}")]
    public async Task<IActionResult> Order(string product, int count = 1)
    {
        var price = await quotes.PriceAsync(product);
        return price is null ? NotFound() : Ok(new Offer(product, price.Value * count, journal.Lines));
    }
}
