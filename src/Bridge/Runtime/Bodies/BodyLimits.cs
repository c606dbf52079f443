using System.Text;

namespace Plastic.Bridge.Bodies;

/// <summary>The stated limits of a body, checked before any compiler sees it.</summary>
internal static class BodyLimits
{
    public const int MaxBytes = 1024 * 1024;
    public const int MaxDepth = 200;

    public static string TooDeep => $"it is nested more than {MaxDepth} deep, which is the limit";

    public static string? Exceeded(string text) =>
        text.Length > MaxBytes || Encoding.UTF8.GetByteCount(text) > MaxBytes
            ? "it is larger than 1 MB, which is the limit"
        : text.Length > MaxDepth && BodyScanner.Scan(text).Depth > MaxDepth ? TooDeep
        : null;
}
