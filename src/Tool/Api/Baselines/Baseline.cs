using System.Text;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Baselines;

/// <summary>A baseline: PublicApiGenerator's listing, then a <see cref="Trailer"/> that makes it exact.</summary>
/// <param name="Text">The file's text, with LF line ends and no trailing blanks.</param>
/// <param name="Api">The listing with the trailer applied.</param>
/// <param name="Corrected">The listing's declarations that the trailer replaces or drops.</param>
internal sealed record Baseline(string Text, ApiModel Api, IReadOnlyList<Declaration> Corrected)
{
    /// <exception cref="FormatException">The text is no baseline that this release can read. The message completes "The baseline ...".</exception>
    public static Baseline Parse(string content)
    {
        var text = Normalize(content);
        var lines = text.Split('\n')[..^1];
        var start = Array.FindLastIndex(lines, Trailer.IsHeading);
        if (start < 0)
        {
            throw new FormatException(
                text.Length == 1
                    ? "is empty."
                    : "has no trailer: it is cut short, or 'plastic api accept' did not write it."
            );
        }

        // The version decides how the rest is read, so it is checked first.
        var trailer = Trailer.Parse(lines, start);
        var (api, corrected) = trailer.ApplyTo(Listing.Parse(string.Join('\n', lines[..start])));
        return new Baseline(text, api, corrected);
    }

    /// <summary>Writes the baseline for an API, and reads it back, so that both sides of a comparison come through one parser.</summary>
    public static Baseline Create(string listing, ApiModel api)
    {
        // Encoding replaces half a surrogate pair; the trailer must see the listing as the file will hold it.
        var text = Normalize(Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(listing)));
        return Parse((text.Length == 1 ? "" : text + "\n") + Trailer.Between(Listing.Parse(text), api));
    }

    private static string Normalize(string text) =>
        string.Join('\n', text.ReplaceLineEndings("\n").Split('\n').Select(line => line.TrimEnd()))
            .TrimEnd('\n', '\u001A') + "\n";
}
