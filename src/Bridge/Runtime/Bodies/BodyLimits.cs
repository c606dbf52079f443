using System.Text;

namespace Plastic.Bridge.Bodies;

/// <summary>The stated limits of a body, checked before any compiler sees it.</summary>
internal static class BodyLimits
{
    public const int MaxBytes = 1024 * 1024;
    public const int MaxDepth = 200;

    public static string TooDeep => $"it is nested more than {MaxDepth} deep, which is the limit";

    /// <summary>The limit that the text exceeds, or null.</summary>
    public static string? Exceeded(string text)
    {
        if (text.Length > MaxBytes || Encoding.UTF8.GetByteCount(text) > MaxBytes)
        {
            return "it is larger than 1 MB, which is the limit";
        }

        var isTooDeep = text.Length > MaxDepth && BodyScanner.Scan(text).Depth > MaxDepth;
        return isTooDeep ? TooDeep : null;
    }
}
