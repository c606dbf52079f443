using System.Globalization;
using System.Text.RegularExpressions;

namespace Plastic.LegacyApi;

/// <summary>Fills in the format strings of <see cref="BodyBuilder"/>.</summary>
internal static class BodyFormat
{
    private static readonly Regex Specifier = new(
        @"%(?:(?<number>[0-9]{1,8})\$|(?<again><))?(?<conversion>.?)",
        RegexOptions.Singleline
    );

    public static string Apply(string format, object?[] args)
    {
        var next = 0;
        var index = -1;
        return Specifier.Replace(format, specifier =>
        {
            var conversion = specifier.Groups["conversion"].Value;
            if (conversion is "%" or "n")
            {
                return conversion == "%" ? "%" : "\n";
            }

            if (specifier.Groups["number"] is { Success: true } number)
            {
                index = int.Parse(number.Value, CultureInfo.InvariantCulture) - 1;
            }
            else if (!specifier.Groups["again"].Success)
            {
                index = next++;
            }

            var hasArgument = index >= 0 && index < args.Length;
            if (!hasArgument || conversion is not ("s" or "d" or "b" or "c"))
            {
                throw new FormatException(
                    $"The specifier at position {specifier.Index + 1} of \"{format}\" is unknown or has no argument. "
                        + "Write %% for a percent sign."
                );
            }

            return AsSource(args[index]);
        });
    }

    // The value as source code spells it, whatever the culture.
    private static string AsSource(object? value) =>
        value switch
        {
            null => "null",
            bool flag => flag ? "true" : "false",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
