using Plastic.Abstractions;

namespace Shop;

/// <summary>Two shoppers take turns on the same page objects.</summary>
public static class Scenario
{
    /// <summary>Loads the pages and sends the requests.</summary>
    public static void Run(Site site)
    {
        var cart = site.Load("CartPage");
        var checkout = site.Load("CheckoutPage");

        site.Request("A", cart, new ComponentEvent("add", "", "tea", "2"));
        site.Request("B", cart, new ComponentEvent("add", "", "mug", "0"));
        site.Request("A", cart, new ComponentEvent("pay"));
        site.Request("A", checkout, new ComponentEvent("pay"), ("Delivery", "express"));
        site.Request("B", checkout, new ComponentEvent("pay"));
    }
}
