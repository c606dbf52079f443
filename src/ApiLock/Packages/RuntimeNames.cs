namespace Plastic.Tool.Api.Packages;

/// <summary>Runtime identifiers, such as <c>linux-musl-x64</c>.</summary>
internal static class RuntimeNames
{
    private static readonly string[] Unixes =
    [
        "android",
        "freebsd",
        "illumos",
        "ios",
        "linux",
        "maccatalyst",
        "osx",
        "solaris",
        "tvos",
    ];

    /// <summary>The runtimes whose assemblies a program on one can use, the best first. Null has only "any".</summary>
    public static IEnumerable<string> Fitting(string? runtime)
    {
        var parts = runtime?.Split('-') ?? [];
        for (var count = parts.Length; count > 0; count--)
        {
            yield return string.Join('-', parts[..count]);
        }

        if (parts is [var system, ..] && Unixes.Contains(system))
        {
            yield return "unix";
        }

        yield return "any";
    }
}
