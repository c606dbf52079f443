using NuGet.Frameworks;

namespace Plastic.Tool.Api.Packages;

/// <summary>Target frameworks, by their short names such as <c>net8.0</c>.</summary>
internal static class Frameworks
{
    public const string Any = "any";

    public static bool IsKnown(string name) => !Parse(name).IsUnsupported;

    /// <summary>The one spelling of a framework's name. A name that NuGet does not know stays as it is.</summary>
    public static string Normalize(string name) =>
        Parse(name) is { IsUnsupported: false } framework ? framework.GetShortFolderName() : name;

    /// <summary>The candidate that NuGet would give a project of a framework, or null if none fits.</summary>
    public static string? Nearest(string framework, IEnumerable<string> candidates)
    {
        var known = candidates.Where(IsKnown).ToList();
        return NuGetFrameworkUtility.GetNearest(known, Parse(framework), Parse);
    }

    private static NuGetFramework Parse(string name)
    {
        try
        {
            return name == "" ? NuGetFramework.AnyFramework : NuGetFramework.Parse(name);
        }
        catch (Exception error) when (error is ArgumentException or FrameworkException)
        {
            return NuGetFramework.UnsupportedFramework;
        }
    }
}
