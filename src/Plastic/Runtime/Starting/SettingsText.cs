using Plastic.Planning;

namespace Plastic.Starting;

/// <summary>The settings that decide what is woven, as a build records them. The wording is a stored format.</summary>
internal static class SettingsText
{
    public static string Of(BuilderSettings settings)
    {
        var writeBehind = (settings.Options & TransformationOptions.FieldWriteBehind) != 0 ? "on" : "off";
        var dialects = settings
            .Participants.Where(participant => participant.Dialect is not null)
            .Select(participant => $"{participant.Id}={participant.Dialect}");
        return $"namespaces [{string.Join(", ", settings.Namespaces)}], write-behind {writeBehind}"
            + Optional("host types", [.. settings.Host.Names])
            + Optional("dialects", [.. dialects]);
    }

    /// <summary>Whether the text describes these settings. The order of the namespaces does not matter.</summary>
    public static bool Describes(string text, BuilderSettings settings)
    {
        var now = Of(settings);
        return now == text || WordsOf(now).SetEquals(WordsOf(text));
    }

    private static string Optional(string label, string[] items) =>
        items.Length == 0 ? "" : $", {label} [{string.Join(", ", items)}]";

    private static HashSet<string> WordsOf(string text) =>
        [.. text.Split(['[', ']', ',', ' '], StringSplitOptions.RemoveEmptyEntries)];
}
