using System.Globalization;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Compares the validation attributes of System.ComponentModel.DataAnnotations by the values that they accept.
/// </summary>
internal static class ValidationRules
{
    private const string Prefix = "System.ComponentModel.DataAnnotations.";
    private static readonly string[] Validators =
    [
        "Range",
        "Length",
        "MinLength",
        "MaxLength",
        "StringLength",
        "Required",
        "AllowedValues",
        "DeniedValues",
        "RegularExpression",
        "Base64String",
        "Compare",
        "CreditCard",
        "EmailAddress",
        "FileExtensions",
        "Phone",
        "Url",
    ];

    /// <summary>Whether the attribute is a validator that now accepts every value that it did.</summary>
    public static bool AcceptsAsMuch(string name, List<AttributeValue> before, List<AttributeValue> after)
    {
        var validator = Array.Find(Validators, known => name == Prefix + known);
        return (validator, before, after) switch
        {
            (null, _, _) => false,
            (_, _, []) => true,
            (_, [var old], [var current]) => IsAsWide(validator, old, current),
            _ => false,
        };
    }

    /// <summary>Whether a [ConstantExpected] now has bounds that are at least as wide.</summary>
    public static bool ExpectsAsLittle(List<AttributeValue> before, List<AttributeValue> after)
    {
        if (before is not [var old] || after is not [var current])
        {
            return false;
        }

        bool Reaches(string option, int direction) =>
            current.Option(option) is not { } bound
            || (old.Option(option) is { } oldBound && Order(bound, oldBound) * direction >= 0);

        return Reaches("Min", -1) && Reaches("Max", 1);
    }

    private static bool IsAsWide(string validator, AttributeValue old, AttributeValue current) =>
        (validator, old.Positional, current.Positional) switch
        {
            ("Range", _, _) => IsRangeAsWide(old, current),
            ("Length", [var oldLeast, var oldMost], [var least, var most]) => Order(least, oldLeast) <= 0
                && Order(most, oldMost) >= 0,
            ("MinLength", [var oldLeast], [var least]) => Order(least, oldLeast) <= 0,
            ("MaxLength", _, [] or ["-1"]) => true,
            ("MaxLength", [var oldMost and not "-1"], [var most]) => Order(most, oldMost) >= 0,
            ("StringLength", [var oldMost], [var most]) => Order(most, oldMost) >= 0
                && Order(current.Option("MinimumLength") ?? "0", old.Option("MinimumLength") ?? "0") <= 0,
            ("Required", _, _) => current.Option("AllowEmptyStrings") == "true"
                || old.Option("AllowEmptyStrings") != "true",
            ("AllowedValues", _, _) => !old.Items.Except(current.Items).Any(),
            ("DeniedValues", _, _) => !current.Items.Except(old.Items).Any(),
            _ => old.Positional.SequenceEqual(current.Positional) && Settings(old).SequenceEqual(Settings(current)),
        };

    private static bool IsRangeAsWide(AttributeValue old, AttributeValue current)
    {
        if (
            old.Positional is not [.., var oldLeast, var oldMost]
            || current.Positional is not [.., var least, var most]
        )
        {
            return false;
        }

        // The type of the bounds decides how a value is converted before it is compared.
        var type = TypeOfRange(current);
        if (type != TypeOfRange(old) || !Settings(old).SequenceEqual(Settings(current)))
        {
            return false;
        }

        bool Reaches(int? outward, string option) =>
            outward > 0 || (outward == 0 && (current.Option(option) != "true" || old.Option(option) == "true"));

        return Reaches(Order(oldLeast, least, type), "MinimumIsExclusive")
            && Reaches(Order(most, oldMost, type), "MaximumIsExclusive");
    }

    private static string TypeOfRange(AttributeValue range) =>
        range.Positional switch
        {
            [var type, _, _] => type,
            [['(', ..], _] => "typeof(double)",
            _ => "typeof(int)",
        };

    // The named arguments that are neither a message nor part of a bound.
    private static IEnumerable<KeyValuePair<string, string>> Settings(AttributeValue value) =>
        value.Named.Where(argument =>
            !argument.Key.StartsWith("ErrorMessage", StringComparison.Ordinal)
            && !argument.Key.EndsWith("IsExclusive", StringComparison.Ordinal)
        );

    // Compares two bounds, or returns null if they cannot be read.
    private static int? Order(string first, string second, string type = "typeof(int)")
    {
        var one = AttributeValue.Bare(first).Replace("double.Positive", "").Replace("double.Negative", "-");
        var other = AttributeValue.Bare(second).Replace("double.Positive", "").Replace("double.Negative", "-");
        if (one == other)
        {
            return 0;
        }

        return type switch
        {
            "typeof(System.TimeSpan)" => Order<TimeSpan>(one, other),
            "typeof(System.DateTime)" or "typeof(System.DateOnly)" => Order<DateTime>(one, other),
            "typeof(System.DateTimeOffset)" => Order<DateTimeOffset>(one, other),
            "typeof(System.TimeOnly)" => Order<TimeOnly>(one, other),
            "typeof(double)" or "typeof(float)" => Order<double>(one, other),
            "typeof(string)" => null,
            _ => Order<decimal>(one, other),
        };
    }

    private static int? Order<T>(string first, string second)
        where T : IParsable<T>, IComparable<T>
    {
        var culture = CultureInfo.InvariantCulture;
        return T.TryParse(first, culture, out var one) && T.TryParse(second, culture, out var other)
            ? one.CompareTo(other)
            : null;
    }
}
