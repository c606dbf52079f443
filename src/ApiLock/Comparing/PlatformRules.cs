using System.Buffers;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Compares [SupportedOSPlatform] and [UnsupportedOSPlatform] as sets of platforms and versions.</summary>
internal static class PlatformRules
{
    private const string Supported = KnownAttributes.Versioning + "SupportedOSPlatform";
    private const string Unsupported = KnownAttributes.Versioning + "UnsupportedOSPlatform";
    private const string AnyOther = "other platforms";
    private static readonly Version Earliest = new(0, 0, 0, 0);
    private static readonly SearchValues<char> Digits = SearchValues.Create("0123456789");

    public static bool Judges(string attribute) => attribute is Supported or Unsupported;

    public static List<AttributeUse> Among(IEnumerable<AttributeUse> attributes) =>
        [.. attributes.Where(use => Judges(use.Name))];

    public static IEnumerable<Finding> Compare(
        IReadOnlyList<AttributeUse> before,
        IReadOnlyList<AttributeUse> after,
        string subject,
        Scope scope
    )
    {
        static IEnumerable<string> Spellings(IEnumerable<AttributeUse> uses) =>
            uses.Where(use => Judges(use.Name)).Select(use => use.Target + use.Name + string.Concat(use.Arguments));

        if (Spellings(before).SequenceEqual(Spellings(after)))
        {
            yield break;
        }

        var outer = scope.OuterPlatforms.Select(attributes => Entries(attributes, target: "")).ToList();
        foreach (var target in before.Concat(after).Where(use => Judges(use.Name)).Select(use => use.Target).Distinct())
        {
            List<List<Entry>> old = [.. outer, Entries(before, target)];
            var current = Entries(after, target);

            // Support starts and ends only at the versions that are named, so it is enough to try those.
            var named = old.SelectMany(entries => entries).Concat(current).ToList();
            var points = named
                .Concat(named.Select(entry => entry with { Version = Earliest }))
                .Append(new Entry(AnyOther, Earliest, IsSupported: true));
            var lost = points.FirstOrDefault(point =>
                old.TrueForAll(entries => Supports(entries, point)) && !Supports(current, point)
            );
            yield return lost is null
                ? Finding.Safe($"{subject} names its platforms differently, and supports all that it did.")
                : Finding.Breaking($"{subject} no longer supports {lost.Label}, so code for that platform now warns.");
        }
    }

    private static List<Entry> Entries(IEnumerable<AttributeUse> attributes, string target)
    {
        var entries = attributes
            .Where(use => Judges(use.Name) && use.Arguments.Count > 0 && (use.Target == target || use.Target == ""))
            .Select(Parse)
            .ToList();
        Limits.CheckPlatforms(entries.Count);

        // What is said of iOS holds for Mac Catalyst, unless that is named too.
        if (!entries.Exists(entry => entry.Platform == "maccatalyst"))
        {
            entries.AddRange(
                entries
                    .FindAll(entry => entry.Platform == "ios")
                    .Select(entry => entry with { Platform = "maccatalyst" })
            );
        }

        return [.. entries.OrderBy(entry => entry.Version)];
    }

    private static Entry Parse(AttributeUse use)
    {
        var text = use.Arguments[0].Text.Trim('"').ToLowerInvariant();
        var start = text.AsSpan().IndexOfAny(Digits);
        var platform = start < 0 ? text : text[..start];
        var numbers = start < 0 ? [] : text[start..].Split('.');
        var padded = string.Join('.', numbers.Concat(["0", "0", "0", "0"]).Take(4));
        return new Entry(
            platform == "osx" ? "macos" : platform,
            Version.TryParse(padded, out var version) ? version : Earliest,
            use.Name == Supported
        );
    }

    private static bool Supports(List<Entry> entries, Entry point)
    {
        var own = entries.FindAll(entry => entry.Platform == point.Platform);
        if (own.Count == 0)
        {
            // A list in which some platform starts as supported excludes every platform that it does not name.
            return !entries.DistinctBy(entry => entry.Platform).Any(first => first.IsSupported);
        }

        return own.FindLast(entry => entry.Version <= point.Version)?.IsSupported ?? !own[0].IsSupported;
    }

    private sealed record Entry(string Platform, Version Version, bool IsSupported)
    {
        public string Label =>
            Version == Earliest ? Platform : $"{Platform} {Version.ToString(Version.Build == 0 ? 2 : 3)}";
    }
}
