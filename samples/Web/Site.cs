using Plastic;
using Web.Services;

namespace Web;

public static class Site
{
    /// <summary>Builds the application. <c>AddPlastic</c> is the only line that an unwoven one would lack.</summary>
    public static WebApplication Create(string[] args)
    {
        var builder = WebApplication.CreateBuilder(args);
        builder.Services.AddPlastic();
        builder.Services.AddControllers().AddApplicationPart(typeof(Site).Assembly);
        builder.Services.AddSingleton<Supplier>();
        builder.Services.AddSingleton<Quotes>();
        builder.Services.AddScoped<Journal>();

        var app = builder.Build();
        app.MapControllers();
        return app;
    }
}
