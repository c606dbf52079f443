using Shop.Contracts;

namespace Shop.Components;

/// <summary>What all pages have. One instance of a page serves every shopper, a request at a time.</summary>
[Meta("access", "open")]
public abstract class ShopPage
{
    [Inject]
    private readonly IJournal _journal = null!;

    [Retain]
    private int _requests;

    [Property]
    private string? _message;

    /// <summary>Shows a message until the request ends.</summary>
    protected void Say(string message) => _message = message;

    /// <summary>Writes to the journal.</summary>
    protected void Note(string text) => _journal.Note(text);

    [PageLoaded]
    internal void Greet() => Say("Welcome");

    [PageAttached]
    internal void CountRequest() => Note($"request {++_requests} of this page");

    [PageDetached]
    internal void Leave() => Note($"leaving with '{_message}'");

    [OnEvent("add")]
    internal string? RefuseNonsense(string item, int count)
    {
        if (count > 0)
        {
            return null;
        }

        Say("Try again");
        return $"cannot add {count} {item}";
    }
}
