using CsCheck;
using Microsoft.CodeAnalysis.CSharp;
using Plastic.Bridge.Bodies;

namespace Plastic.Compat.Legacy;

public class ScannerTests
{
    private static readonly string[] Fragments =
    [
        "$",
        "$1",
        "$$",
        "$_",
        "\"",
        "\"\"\"",
        "'",
        "@",
        "\\",
        "{",
        "}",
        "(",
        ")",
        ":",
        "/*",
        "*/",
        "//",
        "\n",
        " ",
        "a",
        "\0",
        "\ud800",
    ];

    [Fact]
    public void Any_text_is_scanned_to_its_end_and_only_words_with_a_dollar_are_found()
    {
        var random = new PCG(1, 69);
        for (var i = 0; i < 30_000; i++)
        {
            var text = Text(Fragments, 30).Generate(random, null, out _);

            var words = BodyScanner.Scan(text).Words;

            Assert.All(words, word => Assert.Matches(@"^[\w$]*\$[\w$]*$", text[word]));
            Assert.All(words.Zip(words.Skip(1)), pair => Assert.True(pair.First.End.Value <= pair.Second.Start.Value));
        }
    }

    [Fact]
    public void Placeholders_are_found_in_code_and_holes_and_never_in_literals_or_comments()
    {
        // Each piece hides random text, and ends with the one placeholder that counts.
        var piece = Gen.Select(Gen.Int[0, 7], Text(Fragments[..^2], 8), (kind, text) => kind switch
            {
                0 => $"{SymbolDisplay.FormatLiteral(text, quote: true)} $7",
                1 => $"@\"{text.Replace("\"", "\"\"")}\" $7",
                2 => $"/* {text.Replace("*/", "* /")} */ $7",
                3 => $"// {text.Replace('\n', ' ')}\n$7",
                4 => $"{SymbolDisplay.FormatLiteral(text.FirstOrDefault('$'), quote: true)} $7",
                5 =>
                    $"${SymbolDisplay.FormatLiteral(text.Replace("{", "{{").Replace("}", "}}"), quote: true)[..^1]}{{f({SymbolDisplay.FormatLiteral(text, quote: true)}, $7):$2}}\"",
                6 => $"\"\"\"\"\n{text.Replace("\"\"", "\" \" ")}\n\"\"\"\" $7",
                _ => $"$$\"\"\" {text.Replace("\"", "\" ").Replace("{", "{ ")} {{{{$7}}}} \"\"\"",
            });
        var random = new PCG(1, 70);
        for (var i = 0; i < 5_000; i++)
        {
            var pieces = piece.Array[1, 5].Generate(random, null, out _);
            var text = string.Join(' ', pieces);

            Assert.Equal(pieces.Select(_ => "$7"), BodyScanner.Scan(text).Words.Select(word => text[word]));
        }
    }

    private static Gen<string> Text(string[] fragments, int most) =>
        Gen.Int[0, fragments.Length - 1].Select(i => fragments[i]).Array[0, most].Select(parts => string.Concat(parts));
}
