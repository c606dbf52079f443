using Plastic;
using Web;
using Web.Services;

[assembly: PlasticModule(typeof(Setup))]

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddSingleton<Supplier>();
builder.Services.AddScoped<Journal>();
builder.Services.AddTransformed<Quotes>();

var app = builder.Build();
app.MapGet("/quote/{product}", async (string product, Quotes quotes, Journal journal) => await quotes.PriceAsync(
        product
    )
        is { } price
        ? Results.Ok(
            new
            {
                product,
                price,
                journal = journal.Lines,
            }
        )
        : Results.NotFound());
app.Run();
