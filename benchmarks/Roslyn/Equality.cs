using System.Text.RegularExpressions;

namespace WovenRoslyn;

/// <summary>
/// Compiles Plastic's engine with a Roslyn in which everything is transformed, and with the original. The bytes must
/// match.
/// </summary>
internal static class Equality
{
    public static bool Check()
    {
        var passThrough = new PassThrough(withConduits: true);
        var compile = passThrough.Weave();
        var share = (double)passThrough.Fields / (passThrough.Fields + passThrough.Refusals.Count);
        Console.WriteLine(
            $"{passThrough.Methods:N0} methods advised, {passThrough.Fields:N0} fields intercepted ({share:P1})."
        );

        // A reason without the names of its callee and its place.
        var kinds = passThrough.Refusals.CountBy(reason =>
            Regex.Replace(reason, @" is passed to \S+| reaches \S+|,? in \S+\.\S+.*", "")
        );
        foreach (var (kind, count) in kinds.OrderByDescending(found => found.Value))
        {
            Console.WriteLine($"{count, 6} refused: {kind}");
        }

        var expected = Compiler.Compile();
        var isSame = compile().AsSpan().SequenceEqual(expected);
        Console.WriteLine(
            $"The woven compiler's {expected.Length:N0} bytes {(isSame ? "equal" : "DIFFER FROM")} the original's."
        );
        return isSame;
    }
}
