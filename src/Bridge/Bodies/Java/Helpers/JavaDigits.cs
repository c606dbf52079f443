using System.Globalization;

namespace Plastic.Bridge.Bodies.Java.Helpers;

/// <summary>The shortest decimal digits of a finite number, without its sign. Java rounds these, half up.</summary>
internal sealed class JavaDigits
{
    /// <summary>The digits from the first that is not zero to the last.</summary>
    private readonly string _digits;

    /// <summary>How many digits stand before the point. It is 0 for 0.5, and -1 for 0.05.</summary>
    private readonly int _point;

    public JavaDigits(IFormattable number)
    {
        var parts = number.ToString(null, CultureInfo.InvariantCulture).TrimStart('-').Split('E');
        var exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        var halves = parts[0].Split('.');
        var all = string.Concat(halves);
        var significant = all.TrimStart('0');
        _digits = significant.TrimEnd('0');
        _point = _digits.Length == 0 ? 1 : halves[0].Length + exponent - (all.Length - significant.Length);
    }

    /// <summary>As <c>Double.toString</c>: <c>1.0</c>, <c>0.001</c>, <c>1.0E7</c>.</summary>
    public string Shortest()
    {
        if (_point is > -3 and <= 7)
        {
            return Fixed(Math.Max(_digits.Length - _point, 1));
        }

        var fraction = _digits.Length > 1 ? _digits[1..] : "0";
        return FormattableString.Invariant($"{_digits[0]}.{fraction}E{_point - 1}");
    }

    /// <summary>As <c>%f</c>.</summary>
    public string Fixed(int precision)
    {
        var zeros = new string('0', Math.Max(1 - _point, 0));
        var rounded = Round(zeros + _digits, Math.Max(_point, 1) + precision);
        return WithPoint(rounded, rounded.Length - precision);
    }

    /// <summary>As <c>%e</c>.</summary>
    public string Scientific(int precision)
    {
        var rounded = Round(_digits, precision + 1);
        var exponent = rounded.Length > precision + 1 ? _point : _point - 1;
        return WithPoint(rounded[..(precision + 1)], 1)
            + "e"
            + exponent.ToString("+00;-00", CultureInfo.InvariantCulture);
    }

    private static string WithPoint(string digits, int point) =>
        point == digits.Length ? digits : digits.Insert(point, ".");

    /// <summary>The first digits, rounded. There is one more if the rounding carries out of the first.</summary>
    private static string Round(string digits, int count)
    {
        if (digits.Length <= count || digits[count] < '5')
        {
            return digits.PadRight(count, '0')[..count];
        }

        var kept = digits[..count].TrimEnd('9');
        if (kept.Length == 0)
        {
            return "1".PadRight(count + 1, '0');
        }

        return (kept[..^1] + (char)(kept[^1] + 1)).PadRight(count, '0');
    }
}
