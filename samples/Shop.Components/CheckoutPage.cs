using Shop.Contracts;

namespace Shop.Components;

/// <summary>A cart that can be paid for.</summary>
[Meta("access", "secure")]
public class CheckoutPage : CartPage
{
    [Property]
    private string _delivery = "standard";

    [PageAttached]
    internal void OfferDelivery() => Note($"delivery starts as {_delivery}");

    [OnEvent("pay")]
    internal string Pay()
    {
        var receipt = $"paid {GetTotal()} for {TakeAll()} items, {_delivery} delivery";
        _delivery = "booked";
        Say("Thank you");
        return receipt;
    }
}
