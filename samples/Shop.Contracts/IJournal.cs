namespace Shop.Contracts;

/// <summary>Where pages report what happens to them.</summary>
public interface IJournal
{
    /// <summary>Adds a line.</summary>
    void Note(string text);
}
