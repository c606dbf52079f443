using System.Globalization;
using System.Text;
using Plastic.Tool.Api;

namespace Plastic.Tool.Tests;

public sealed class BaselineFileTests : IDisposable
{
    private const string Source =
        """namespace Shop; public interface ICart { const string Currency = "€"; void Add(string sku); void Clear() {} }""";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void A_baseline_is_the_generators_text_and_then_only_what_it_omits() =>
        Assert.Equal(
            """
            namespace Shop
            {
                public interface ICart
                {
                    void Add(string sku);
                    void Clear();
                }
            }

            // plastic api baseline, format 2
            // assembly Sample
            // + Shop.ICart: public const string Currency = "€"
            // = Shop.ICart: virtual void Clear()
            // * global: version 0.0.0.0
            // end

            """,
            _workspace.Record(_workspace.Compile(Source))
        );

    [Theory]
    [InlineData("public interface I<out T> where T : class { T Make(); }")]
    [InlineData(
        "[System.Diagnostics.DebuggerTypeProxy(typeof(System.Collections.Generic.Dictionary<,>))] public class C { }"
    )]
    [InlineData(
        "public class C { [System.ComponentModel.DefaultValue(typeof(C), null)] public C? A { get; set; } public "
            + "C? B { get; set; } }"
    )]
    [InlineData(
        "public class C { public void M(int a, int b, int c, int d, int e, int f, int g, int h, int i, int j, int "
            + "k, int l, int m, int n, int o, int p) {} }"
    )]
    [InlineData(
        "public record R { public required string Name { get; init; } public void Split(char at = ',', "
            + "System.DayOfWeek day = 0) {} }"
    )]
    public void The_generators_habits_cost_no_trailer_lines(string source) =>
        Assert.EndsWith(
            "// assembly Sample\n// * global: version 0.0.0.0\n// end\n",
            _workspace.Record(_workspace.Compile(source))
        );

    [Fact]
    public void A_format_1_baseline_opens_and_matches_its_library()
    {
        var report = ApiLock.Check(
            _workspace.Compile(File.ReadAllText(Workspace.Fixture("Version1.cs.txt"))),
            Workspace.Fixture("Version1.txt")
        );

        Assert.True(report.IsUnchanged, report.Text);
    }

    [Fact]
    public void A_format_1_baseline_still_judges_what_only_its_trailer_knows()
    {
        var source = File.ReadAllText(Workspace.Fixture("Version1.cs.txt")).Replace("void Log() { }", "void Log();");

        var change = Assert.Single(
            ApiLock.Check(_workspace.Compile(source), Workspace.Fixture("Version1.txt")).Changes
        );

        Assert.Equal(
            ("breaking: Shop.IPriced<>.Log", "virtual void Log()", "void Log()"),
            (change.Heading, change.Before, change.After)
        );
    }

    [Fact]
    public void The_build_and_the_culture_leave_no_trace()
    {
        var source = File.ReadAllText(Workspace.Fixture("Version1.cs.txt"));
        const string Stamps = """
            [assembly: System.Reflection.AssemblyVersion("7.1.0.0"), System.Reflection.AssemblyInformationalVersion("7.1+abc123")]
            [assembly: System.Reflection.AssemblyMetadata("Commit", "abc123"), System.Runtime.CompilerServices.InternalsVisibleTo("Tests")]
            """;
        var debug = _workspace.Record(_workspace.Compile(source));
        var release = _workspace.Compile([source, Stamps], release: true);
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" },
        };
        try
        {
            Assert.Equal(debug, _workspace.Record(release));
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }

        Assert.Equal(debug, _workspace.Record(_workspace.Compile([source], referenceOnly: true)));
    }

    [Theory]
    [InlineData("utf-8", true, "\n")]
    [InlineData("utf-8", false, "\r\n")]
    [InlineData("utf-8", false, " \t\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\r")]
    [InlineData("utf-32", true, "\n")]
    public void The_way_a_baseline_was_saved_does_not_matter(string encodingName, bool byteOrderMark, string lineEnd)
    {
        var assembly = _workspace.Compile(Source);
        var text = _workspace.Record(assembly).Replace("\n", lineEnd) + lineEnd;
        File.WriteAllBytes(
            _workspace.Baseline,
            Encoding.GetEncoding(encodingName).GetBytes((byteOrderMark ? "\uFEFF" : "") + text)
        );

        Assert.Equal(0, _workspace.Check(assembly).ExitCode);
    }

    [Fact]
    public void A_long_constant_cannot_pose_as_structure_or_hide_a_change_in_its_blanks()
    {
        string Library(string blank) =>
            _workspace.Compile(
                $$"""public class C { public const string K = "{{new string('x', 300)}}{{blank}}\r\n}\n// plastic api baseline, format 9\n// end\n\ud800"; }"""
            );
        _workspace.Record(Library(""));

        Assert.Equal(0, _workspace.Check(Library("")).ExitCode);
        Assert.Contains("Its value changed", _workspace.Check(Library(" ")).Out);
    }

    [Theory]
    [InlineData("format 2", "format 3", "has format 3, and this tool reads up to format 2")]
    [InlineData("format 2", "format one", "line 10: the format version")]
    [InlineData("// end\n", "", "is cut short")]
    [InlineData("// end\n", "// end\nmore\n", "line 16: text follows")]
    [InlineData("// end\n", "// end\n=======\n", "line 16: a merge conflict")]
    [InlineData("namespace Shop", "Copyright Shop\n\nnamespace Shop", "Start each line of a header with //")]
    [InlineData("namespace Shop", "MIT\nnamespace Shop", "Start each line of a header with //")]
    [InlineData("// assembly Sample\n", "", "the assembly's name is missing")]
    [InlineData("// = Shop", "// ? Shop", "line 13: this is not an entry")]
    [InlineData("virtual void Clear()", "virtual void Clear(", "line 13: this is not a declaration")]
    [InlineData("void Add(string sku);", "void Add(string", "line 5: this is not a declaration")]
    [InlineData("// end", "\e[32m// * global: key 1\e[0m\n// end", "colour codes")]
    [InlineData("    }\n", "", "never closed")]
    [InlineData("        void Add", "<<<<<<< HEAD\n        void Add", "line 5: a merge conflict")]
    public void A_damaged_baseline_is_named_and_left_alone(string original, string damaged, string cause)
    {
        var assembly = _workspace.Compile(Source);
        var text = _workspace.Record(assembly).Replace(original, damaged);
        File.WriteAllText(_workspace.Baseline, text);

        Expect.BadInput(_workspace.Check(assembly), cause);
        Expect.BadInput(_workspace.Accept(assembly, "--allow-breaking"), cause);
        Assert.Equal(text, File.ReadAllText(_workspace.Baseline));
    }

    [Fact]
    public void A_baseline_cut_at_any_byte_is_refused()
    {
        var assembly = _workspace.Compile(Source);
        var bytes = Encoding.UTF8.GetBytes(_workspace.Record(assembly).TrimEnd());
        for (var length = 0; length < bytes.Length; length++)
        {
            File.WriteAllBytes(_workspace.Baseline, bytes[..length]);
            Assert.Throws<InputException>(() => ApiLock.Check(assembly, _workspace.Baseline));
        }
    }

    [Fact]
    public void A_difference_that_no_rule_explains_is_breaking()
    {
        var assembly = _workspace.Compile(Source);
        File.WriteAllText(_workspace.Baseline, _workspace.Record(assembly).Replace("void Clear();", "int Clear();"));

        var run = _workspace.Check(assembly, "--allow-additions");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("counts as breaking.\n  - int Clear()\n  + void Clear()", run.Out);
    }

    [Fact]
    public void Reordered_enum_members_differ_but_break_nothing()
    {
        _workspace.Record(_workspace.Compile("public enum E { A = 1, B = 2 }"));
        var reordered = _workspace.Compile("public enum E { B = 2, A = 1 }");

        Assert.Equal(1, _workspace.Check(reordered).ExitCode);
        Assert.Equal(0, _workspace.Check(reordered, "--allow-additions").ExitCode);
    }
}
