using Plastic.Bridge;
using Plastic.LegacyApi;
using static Plastic.Bridge.LegacyOptions;

namespace Plastic.Compat.Dialects;

/// <summary>The text that a dialect reads as Java, although C# would compile it.</summary>
public class BodyMeaningTests
{
    private const string Source = """
        public class Subject
        {
            decimal _price = 2; DateTime _day = DateTime.MaxValue; DayOfWeek _kind = DayOfWeek.Friday; int _n = 1; object _nothing;
            public string Shout { get; set => field = value + "!"; } = "hey";
            string Show(object value) => value?.ToString() ?? "none"; decimal Twice(decimal value) => 2 * value;
            public void Deep() => throw new InvalidOperationException();
            public void Outer() => Deep();
            public int Parse(string text) => int.Parse(text);
            public class Inner { public const int N = 4; public class Most { } }
        }
        namespace Far { public class Outer { public enum Kind { One, Two } } }
        """;

    [Theory]
    [MemberData(nameof(Under.Dialects), MemberType = typeof(Under))]
    public void Null_is_the_default_of_a_struct_that_Java_lacks(LegacyOptions dialect) =>
        Under.AssertResults(
            dialect,
            Source,
            (
                """_price = null; _day = null; this._kind = null; return _price + " " + _day.Ticks + " " + _kind;""",
                "0 0 Sunday"
            ),
            ("decimal local = null; return local + Twice(null) + (decimal) null;", "0"),
            ("_price = _n > 0 ? null : _price; return _price;", "0"),
            ("_price = (decimal) _nothing; return _price;", "0"),
            ("_price = (decimal) ($w) 5m; return _price;", "5")
        );

    [Theory]
    [InlineData(None, "_price = null; return null;")]
    [InlineData(Tapestry51, "_n = null; return null;")]
    public void Null_stays_an_error_elsewhere(LegacyOptions options, string body) =>
        Assert.Contains("CS0037", Under.Refusal(options, Source, body).Message);

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void Boxes_are_the_same_object_where_Java_shares_them(LegacyOptions options)
    {
        static string Compare(string a, string b) =>
            $"Object a = ($w) {a}; Object b = ($w) {b}; return (a == b) + \" \" + (a != b);";
        var shared = options == None ? "False True" : "True False";
        Under.AssertResults(
            options,
            Source,
            (Compare("true", "true"), shared),
            (Compare("127", "127"), shared),
            (Compare("-128L", "-128L"), shared),
            (Compare("'a'", "'a'"), shared),
            (Compare("_kind", "_kind"), shared),
            (Compare("128", "128"), "False True"),
            (Compare("1", "1L"), "False True"),
            (Compare("1.0", "1.0"), "False True"),
            (Compare("null", "null"), "True False"),
            (Compare("this", "this"), "True False")
        );
    }

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void Throwing_what_was_caught_keeps_its_frames_under_a_dialect(LegacyOptions options)
    {
        var subject = Under.Subject(options, Source, old =>
        {
            old.AddMethod(
                new TransformMethodSignature("Own"),
                "try { deep(); } catch (RuntimeException ex) { throw ex; }"
            );
            old.AddCatch(new TransformMethodSignature("Outer"), "java.lang.RuntimeException", "throw $e;");
        });

        Assert.All(new Action[] { () => subject.Own(), () => subject.Outer() }, call =>
            Assert.Equal(
                options != None,
                Assert.Throws<InvalidOperationException>(call).StackTrace.Contains("Subject.Deep")
            )
        );
    }

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void A_property_that_uses_field_is_its_storage_under_a_dialect(LegacyOptions options) =>
        Under.AssertResults(
            options,
            Source,
            ("String saved = Shout; this.Shout = saved; return Shout;", options == None ? "hey!" : "hey"),
            ("setShout(\"a\"); return getShout();", "a!")
        );

    [Theory]
    [MemberData(nameof(Under.Dialects), MemberType = typeof(Under))]
    public void A_cast_of_null_to_a_wrapper_gives_null(LegacyOptions dialect) =>
        Under.AssertResults(
            dialect,
            Source,
            ("return (Boolean) _nothing;", "<null>"),
            ("return (Byte) null;", "<null>"),
            (
                "return show((Double) _nothing) + show((Integer) _nothing) + show((System.Boolean) _nothing);",
                "nonenonenone"
            ),
            ("Boolean b = (Boolean) _nothing; return b == null;", "True"),
            ("Double d = (Double) _nothing; return d;", "<null>"),
            ("Boolean b = (Boolean) ($w) true; if (b != null && b) return b.booleanValue(); return null;", "True"),
            ("Double d = (Double) ($w) 1.5; show(d); double twice = d * 2; return twice;", "3"),
            ("return _n > 0 ? (Boolean) _nothing : null;", "<null>"),
            ("return ((Boolean) _nothing).booleanValue();", "NullReferenceException"),
            ("boolean b = (Boolean) _nothing; return b;", "NullReferenceException"),
            ("return (boolean) _nothing;", "NullReferenceException")
        );

    [Theory]
    [MemberData(nameof(Under.Dialects), MemberType = typeof(Under))]
    public void An_Object_can_be_compared_with_a_constant_that_is_an_object_in_Java(LegacyOptions dialect) =>
        Under.AssertResults(
            dialect,
            Source,
            ("Object a = ($w) true; return a == Boolean.TRUE && Boolean.FALSE != a;", "True"),
            ("Object a = _kind; return a == DayOfWeek.Friday && _nothing != Integer.valueOf(1);", "True")
        );

    [Theory]
    [MemberData(nameof(Under.Dialects), MemberType = typeof(Under))]
    public void A_wrappers_local_holds_null_until_Java_would_unbox_it(LegacyOptions dialect) =>
        Under.AssertResults(
            dialect,
            Source,
            (
                """Boolean b = (Boolean) _nothing; if (_nothing == null) return "skipped"; return b.booleanValue();""",
                "skipped"
            ),
            ("""Double d = (Double) _nothing; Double e = d; return e == null;""", "True"),
            (
                """Boolean b = (Boolean) _nothing; return b == Boolean.FALSE || (Boolean) _nothing == Boolean.TRUE;""",
                "False"
            ),
            (
                """Boolean b = (Boolean) _nothing; return Boolean.TRUE.equals(b) || Boolean.TRUE.equals((Boolean) _nothing);""",
                "False"
            ),
            (
                """Integer i = (Integer) ($w) 2; i++; i += i; return -i + " " + i.compareTo(6) + (long) i + (i == 6) + i.toString();""",
                "-6 06True6"
            ),
            ("""Double d = (Double) ($w) 4.0; return Math.sqrt(d) + Math.round(d) + d.intValue();""", "10"),
            ("""Boolean b = (Boolean) ($w) true; return !b || b ? 1 : 2;""", "1"),
            ("""Integer i = (Integer) ($w) 2; int.TryParse("3", out i); return i;""", "3"),
            (
                """Integer i = (Integer) _nothing; try { i++; } catch (NullPointerException e) { return "late"; } return i;""",
                "late"
            ),
            ("""Double d = (Double) _nothing; show(d); return d > 1;""", "NullReferenceException"),
            ("""Boolean b = (Boolean) _nothing; return b == true;""", "NullReferenceException"),
            ("""Integer i = (Integer) _nothing; return i.toString();""", "NullReferenceException"),
            ("""Integer i = (Integer) _nothing; return i.intValue();""", "NullReferenceException"),
            (
                """Integer i = (Integer) _nothing; switch (i) { case 1: return 1; } return 2;""",
                "NullReferenceException"
            ),
            (
                """Integer[][] a = new Integer[2][2]; a[0][1] = 3; return (a[0][0] == null) + " " + (a[0][1] + 1);""",
                "True 4"
            ),
            ("""Boolean[] a = new Boolean[1]; return a[0] == null;""", "True")
        );

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void A_bad_index_is_no_IllegalArgumentException(LegacyOptions options) =>
        Under.AssertResults(
            options,
            Source,
            (
                """try { return new java.util.ArrayList().get(0); } catch (IllegalArgumentException e) { return "argument"; } catch (IndexOutOfBoundsException e) { return "index"; }""",
                "index"
            ),
            (
                """try { return "abc".substring(5); } catch (IllegalArgumentException e) { return "argument"; } catch (IndexOutOfBoundsException e) { return "index"; }""",
                options == None ? "argument" : "index"
            ),
            (
                """try { return "abc".substring(1, 5); } catch (IllegalArgumentException e) { return "argument"; } catch (IndexOutOfBoundsException e) { return "index"; }""",
                options == None ? "argument" : "index"
            ),
            (
                """try { return new DateTime(-1); } catch (IllegalArgumentException e) { return "argument"; } catch (IndexOutOfBoundsException e) { return "index"; }""",
                "argument"
            ),
            (
                """try { return new java.util.ArrayList().get(0); } catch (IllegalStateException | IllegalArgumentException e) { return 1; }""",
                "ArgumentOutOfRangeException"
            )
        );

    [Fact]
    public void Without_a_dialect_that_cast_throws() =>
        Under.AssertResults(None, Source, ("return (Boolean) _nothing;", "NullReferenceException"));

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void AddCatch_widens_its_type_under_a_dialect(LegacyOptions options)
    {
        var subject = Under.Subject(options, Source, old =>
            old.AddCatch(
                Woven.Signature("public int Parse(string)"),
                "java.lang.IllegalArgumentException",
                "return -1;"
            )
        );

        Assert.Equal(-1, (int)subject.Parse(null));
        Assert.Equal(options == None, Record.Exception(() => (object)subject.Parse("x")) is FormatException);
        Assert.Throws<OverflowException>(() => (object)subject.Parse("99999999999"));
    }

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void A_nested_types_FullName_compiles(LegacyOptions options) =>
        Under.AssertResults(
            options,
            Source,
            ("Subject+Inner+Most x = new Subject+Inner+Most(); return x instanceof Subject+Inner+Most;", "True"),
            (
                "return ((Far.Outer+Kind) ($w) Far.Outer+Kind.Two) + Far.Outer+Kind.class.getName();",
                "TwoFar.Outer+Kind"
            ),
            ("""return _n+Subject+Inner.N+_n + "Subject+Inner";""", "6Subject+Inner")
        );

    [Fact]
    public void The_cache_tells_one_body_under_two_dialects_apart()
    {
        var cache = Fixture.NewFolder();
        bool Run(LegacyOptions options) =>
            Woven
                .From(Source)
                .UseCache(cache)
                .Worker(options, old =>
                    old.AddMethod(Woven.Signature("public boolean Same()"), "return ($w) 1 == ($w) 1;")
                )
                .Create()
                .New("Subject")
                .Same();

        Assert.Equal((false, true), (Run(None), Run(Tapestry52)));
    }
}
