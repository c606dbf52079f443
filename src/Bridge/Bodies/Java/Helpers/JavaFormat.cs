using System.Collections;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Plastic.Bridge.Bodies.Java.Helpers;

/// <summary>
/// Java's <c>String.format</c>, in the invariant culture. An instance is one specifier, such as <c>%5.2f</c>.
/// </summary>
internal sealed class JavaFormat
{
    private static readonly Regex Specifiers = new(@"%(?:([0-9]+)\$)?([-#+ 0,(<]*)([0-9]+)?(?:\.([0-9]+))?(.?)");

    private readonly string _text;
    private readonly int? _index;
    private readonly string _flags;
    private readonly int _width;
    private readonly int? _precision;
    private readonly string _conversion;

    private JavaFormat(Match match)
    {
        _text = match.Value;
        _index = NumberIn(match.Groups[1]);
        _flags = match.Groups[2].Value;
        _width = NumberIn(match.Groups[3]) ?? 0;
        _precision = NumberIn(match.Groups[4]);
        _conversion = match.Groups[5].Value;
    }

    private bool IsKnown => _conversion.Length == 1 && "sSbBcCdxXofeEn%".Contains(_conversion[0]);

    /// <summary>The first specifier that is not translated; null if all are.</summary>
    public static string? FindUnknown(string format) =>
        Specifiers.Matches(format).FirstOrDefault(match => !new JavaFormat(match).IsKnown)?.Value;

    public static string Format(string format, params object?[]? arguments)
    {
        var next = 0;
        var index = -1;
        return Specifiers.Replace(format, match =>
        {
            var specifier = new JavaFormat(match);
            if (!specifier.IsKnown)
            {
                throw new FormatException($"String.format does not know '{match.Value}'. Use an interpolated string.");
            }

            if (specifier._conversion is "n" or "%")
            {
                return specifier.Pad(specifier._conversion == "n" ? Environment.NewLine : "%");
            }

            if (!specifier.Has('<'))
            {
                index = (specifier._index ?? ++next) - 1;
            }

            if (index < 0 || index >= arguments?.Length)
            {
                throw new FormatException($"String.format has no argument for '{match.Value}'.");
            }

            return specifier.Apply(arguments?[index]);
        });
    }

    private static int? NumberIn(Group group) =>
        group.Success ? int.Parse(group.Value, CultureInfo.InvariantCulture) : null;

    /// <summary>As <c>String.valueOf</c>.</summary>
    private static string Text(object? value) =>
        value switch
        {
            null => "null",
            bool truth => truth ? "true" : "false",
            double number when double.IsFinite(number) => Minus(number) + new JavaDigits(number).Shortest(),
            float number when float.IsFinite(number) => Minus(number) + new JavaDigits(number).Shortest(),
            IDictionary map when HasNoText(map) => "{" + string.Join(", ", Entries(map)) + "}",
            IEnumerable items when HasNoText(items) => "["
                + string.Join(", ", items.Cast<object?>().Select(Text))
                + "]",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "null",
        };

    private static bool HasNoText(object value) => value is not Array && value.ToString() == value.GetType().ToString();

    private static IEnumerable<string> Entries(IDictionary map) =>
        map.Keys.Cast<object>().Select(key => Text(key) + "=" + Text(map[key]));

    private static string Minus(double number) => double.IsNegative(number) ? "-" : "";

    private static bool IsInteger(object value) =>
        value is sbyte or byte or short or ushort or int or uint or long or ulong;

    private static string Hexadecimal(object integer) =>
        ((IFormattable)integer).ToString("x", CultureInfo.InvariantCulture);

    private static string Octal(object integer) => Convert.ToString(Convert.ToInt64(Hexadecimal(integer), 16), 8);

    private bool Has(char flag) => _flags.Contains(flag);

    private string Apply(object? value)
    {
        var text = char.ToLowerInvariant(_conversion[0]) switch
        {
            'b' => Truncate(value is null or false ? "false" : "true"),
            's' => Truncate(Text(value)),
            _ when value is null => "null",
            'c' when value is char letter => letter.ToString(),
            'c' when IsInteger(value) => char.ConvertFromUtf32(Convert.ToInt32(value, CultureInfo.InvariantCulture)),
            'd' when IsInteger(value) => Signed(Text(value).StartsWith('-'), Text(value).TrimStart('-')),
            'x' when IsInteger(value) => FillWithZeros(Has('#') ? "0x" : "", Hexadecimal(value), ""),
            'o' when IsInteger(value) => FillWithZeros(Has('#') ? "0" : "", Octal(value), ""),
            'f' or 'e' when value is decimal number => Fraction(number < 0, new JavaDigits(number)),
            'f' or 'e' when value is double or float => Real(Convert.ToDouble(value, CultureInfo.InvariantCulture)),
            _ => throw new FormatException($"String.format cannot write a {value.GetType()} as '{_text}'."),
        };
        return Pad(char.IsUpper(_conversion[0]) ? text.ToUpperInvariant() : text);
    }

    private string Truncate(string text) => _precision < text.Length ? text[.._precision.Value] : text;

    private string Real(double number)
    {
        if (double.IsFinite(number))
        {
            return Fraction(double.IsNegative(number), new JavaDigits(number));
        }

        var plus = number > 0 && Has('+') ? "+" : "";
        return plus + number.ToString(CultureInfo.InvariantCulture);
    }

    private string Fraction(bool isNegative, JavaDigits digits)
    {
        var precision = _precision ?? 6;
        return Signed(isNegative, _conversion == "f" ? digits.Fixed(precision) : digits.Scientific(precision));
    }

    private string Signed(bool isNegative, string magnitude)
    {
        var digits = Has(',') ? Grouped(magnitude) : magnitude;
        if (isNegative)
        {
            return Has('(') ? FillWithZeros("(", digits, ")") : FillWithZeros("-", digits, "");
        }

        var sign = string.Concat(_flags.Where(flag => flag is '+' or ' ').Take(1));
        return FillWithZeros(sign, digits, "");
    }

    private static string Grouped(string magnitude)
    {
        var text = new StringBuilder(magnitude);
        for (var i = magnitude.TakeWhile(char.IsAsciiDigit).Count() - 3; i > 0; i -= 3)
        {
            text.Insert(i, ',');
        }

        return text.ToString();
    }

    private string FillWithZeros(string before, string digits, string after)
    {
        var width = Has('0') ? Math.Max(_width - before.Length - after.Length, 0) : 0;
        return before + digits.PadLeft(width, '0') + after;
    }

    private string Pad(string text) => Has('-') ? text.PadRight(_width) : text.PadLeft(_width);
}
