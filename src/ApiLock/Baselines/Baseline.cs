using System.Text;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Baselines;

/// <summary>A baseline: PublicApiGenerator's listing, then a <see cref="Trailer"/> that makes it exact.</summary>
/// <param name="Text">The text without its header, with LF line ends and no trailing blanks.</param>
/// <param name="Api">The listing with the trailer applied.</param>
/// <param name="Corrected">The listing's declarations that the trailer replaces or drops.</param>
internal sealed record Baseline(string Text, ApiModel Api, IReadOnlyList<Declaration> Corrected)
{
    /// <summary>The comments above the listing, such as a licence.</summary>
    public string Header { get; init; } = "";

    /// <exception cref="FormatException">The text is no baseline. The message completes "The baseline ...".</exception>
    public static Baseline Parse(string content)
    {
        var text = BaselineText.Split(content);
        if (text.IsEmpty)
        {
            throw new FormatException("is empty.");
        }

        if (text.TrailerStart is not { } start)
        {
            throw new FormatException(
                "has no trailer: it is cut short, or 'plastic api accept' did not write it. "
                    + "If PublicApiGenerator did, add --approved."
            );
        }

        // The format decides how the rest is read, so the trailer comes first.
        var trailer = TrailerText.Parse(text.Lines, start);

        var (api, corrected) = trailer.ApplyTo(Listing.Parse(text.Listing).Declarations);
        return new Baseline(text.Body, api, corrected) { Header = text.Header };
    }

    /// <summary>
    /// Writes the baseline for an API. It is read back, so both sides of a comparison share one parser.
    /// </summary>
    public static Baseline Create(string listing, ApiModel api)
    {
        // Encoding replaces half a surrogate pair, and the trailer must see the listing as the file will hold it.
        var text = BaselineText.Split(Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(listing)), mayHaveTrailer: false);
        var listed = Listing.Parse(text.Listing).Declarations;
        var whole = (text.IsEmpty ? "" : text.Body + "\n") + TrailerText.Write(Trailer.Between(listed, api));

        var written = BaselineText.Split(whole);
        var (exact, corrected) = TrailerText.Parse(written.Lines, written.TrailerStart!.Value).ApplyTo(listed);
        return new Baseline(written.Body, exact, corrected);
    }
}
