using Plastic.Bridge;
using static Plastic.Bridge.LegacyOptions;

namespace Plastic.Compat.Dialects;

/// <summary>The parts of Java and of its library that bodies may use under every option.</summary>
public class JavaLibraryTests
{
    private const string Source = """
        public class Bag : List<string> { public string Get(int index) => "own"; }
        public class Subject
        {
            List<string> _names = ["a", "b", "c"]; List<int> _numbers = [5, 1, 0]; HashSet<string> _tags = ["x"];
            Dictionary<string, int> _counts = new() { ["a"] = 1 }; IDictionary<int, string> _words = new SortedDictionary<int, string> { [1] = "one" };
            IReadOnlyList<string> _fixed = ["f"]; System.Collections.Hashtable _table = new(); Bag _bag = []; object _any = new List<string> { "z" };
            int _calls;
            int Next() => ++_calls;
            static string All(System.Collections.IEnumerable items) => string.Join("|", items.Cast<object>());
        }
        """;

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void String_format_has_the_common_conversions(LegacyOptions options) =>
        Under.AssertResults(
            options,
            Source,
            ("""return String.format("%s and %d%%", new Object[] { "a", ($w) 5 });""", "a and 5%"),
            (
                """return String.format("%5d|%-5d|%05d|%,d|%+d|%(d", 42, 42, -42, 1234567L, 3, -3);""",
                "   42|42   |-0042|1,234,567|+3|(3)"
            ),
            (
                """return String.format("%x %X %o %#x %08x %x", 255, 255, 8, 255, 255, -1);""",
                "ff FF 10 0xff 000000ff ffffffff"
            ),
            (
                """return String.format("%.2f %.0f %f %8.3f %,.1f %.2f %.1f", 1.005, 2.5, 0.1, -3.14159, 9999.96, 0.004, 1.25m);""",
                "1.01 3 0.100000   -3.142 10,000.0 0.00 1.3"
            ),
            ("""return String.format("%e %.2E %.1e", 12345.678, 0.000999999, 0.0);""", "1.234568e+04 1.00E-03 0.0e+00"),
            (
                """return String.format("%s %s %s %s %s %s %s", true, null, 1.0, 1e7, 0.00015, 2.5f, _names);""",
                "true null 1.0 1.0E7 1.5E-4 2.5 [a, b, c]"
            ),
            (
                """return String.format("%b %b %c %S %.2s %2$s %<s", null, "x", 'c', "up", "long");""",
                "false true c UP lo x x"
            ),
            ("""return java.lang.String.format("%s", _counts).length();""", "5"),
            ("""return String.format("%d", "text");""", "FormatException"),
            ("""return String.format("%s %s", 1);""", "FormatException"),
            ("""String f = "%t"; return String.format(f + "Y", 1);""", "FormatException")
        );

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void Split_takes_a_regular_expression_and_drops_trailing_empty_strings(LegacyOptions options) =>
        Under.AssertResults(
            options,
            Source,
            ("""return all(",a,,b,,".split(","));""", "|a||b"),
            ("""return all("a,b,,".split(",", -1)) + " " + all("a,b,c".split(",", 2));""", "a|b|| a|b,c"),
            (
                """return "a.b".split(".").length + " " + all("a.b".split("\\.")) + " " + "".split(",").length;""",
                "0 a|b 1"
            ),
            ("""return all("abc".split("")) + " " + all("a1b22c".split("(\\d)+"));""", "a|b|c a|b|c"),
            (
                """return all("a ,\tb".split("\\s*,\\s*")) + " " + all("a|b".split("\\Q|\\E")) + " " + all("a;b".split("\\p{Punct}"));""",
                "a|b a|b a|b"
            ),
            (
                """return "a\rb\r\nc".split("(?m)^").length + " " + "a\rb".split("(?m)$")[0] + "a\r\n".split("$")[0];""",
                "3 aa"
            ),
            ("""return "a\u0663b".split("\\d").length + " " + all("a\u00e9b-c".split("[\\W]"));""", "1 a|b|c")
        );

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void Arrays_loops_and_catches_are_Javas(LegacyOptions options) =>
        Under.AssertResults(
            options,
            Source,
            (
                """int[][] grid = new int[2][3]; grid[0][2] = 7; return grid.length + " " + grid[1].length + " " + grid[1][2];""",
                "2 3 0"
            ),
            (
                """String[][][] cube = new String[next()][next()][next()]; return cube[0][1].length + " " + _calls;""",
                "3 3"
            ),
            ("for (String string : _names) { string += 1; string += 2; return string; } return null;", "a12"),
            ("boolean[][][] open = new boolean[1][2][]; return open[0][1] == null;", "True"),
            (
                """String s = ""; for (final String name : _names) for (int n : new int[] { 1, 2 }) s += name + n; return s;""",
                "a1a2b1b2c1c2"
            ),
            (
                "int sum = 0; for (int i = _calls > 0 ? 1 : 0; i < 2; i++) for (Integer n : _numbers) sum += n; return sum;",
                "12"
            ),
            (
                """try { return Integer.parseInt("x"); } catch (IllegalStateException | java.lang.IllegalArgumentException e) { return e.getClass().getSimpleName(); }""",
                "FormatException"
            ),
            (
                "try { throw new java.io.IOException(); } catch (final NullPointerException | ArithmeticException e) { return 1; } catch (Exception e) { return 2; }",
                "2"
            )
        );

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void Lists_and_sets_have_their_everyday_members(LegacyOptions options) =>
        Under.AssertResults(
            options,
            Source,
            (
                """return _names.get(1) + _names.set(1, "B") + _names.remove(0) + all(_names) + _names.isEmpty();""",
                "bbaB|cFalse"
            ),
            (
                """_names.add(0, "z"); boolean added = _names.add("d"); _names.get(0); return added + all(_names) + _names.size();""",
                "Truez|a|b|c|d5"
            ),
            ("""int removed = _numbers.remove(0); return removed + " " + all(_numbers);""", "5 1|0"),
            (
                """Integer one = 1; _numbers.remove(Integer.valueOf(0)); _numbers.remove(one); return _numbers.get(0) + " " + _numbers.size();""",
                "5 1"
            ),
            ("_numbers.remove(_numbers.get(1)); return all(_numbers);", "5|0"),
            (
                """Object b = "b"; _names.add(b); return _names.contains(b) + " " + _names.indexOf(b) + _names.lastIndexOf(b) + _names.contains(($w) 1);""",
                "True 13False"
            ),
            (
                """return _tags.add("x") + " " + _tags.addAll(_names) + " " + _tags.containsAll(_names) + " " + _tags.remove("q") + _tags.size();""",
                "False True True False4"
            ),
            (
                "_tags.addAll(_names); _tags.removeAll(_fixed); _names.retainAll(_fixed); return _names.isEmpty() + _fixed.get(0) + _tags.toArray().length;",
                "Truef4"
            ),
            (
                """java.util.Iterator it = _names.iterator(); while (it.hasNext()) { if (!((String) it.next()).equals("b")) it.remove(); } return all(_names);""",
                "b"
            ),
            (
                """java.util.List list = new java.util.ArrayList(); list.add("a"); list.add(($w) 1); return list.get(1) + " " + list.size();""",
                "1 2"
            ),
            ("return ((java.util.List) _any).get(0);", "z"),
            (
                """java.util.Set<String> set = new java.util.HashSet<String>(); set.add("a"); return set.add("a") + " " + set.isEmpty();""",
                "False False"
            ),
            ("""try { return _names.get(3); } catch (IndexOutOfBoundsException e) { return "out"; }""", "out"),
            ("_names = null; return _names.isEmpty();", "NullReferenceException"),
            ("return _bag.get(0) + _names.get(0);", "owna")
        );

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void Maps_have_theirs(LegacyOptions options) =>
        Under.AssertResults(
            options,
            Source,
            (
                """return _words.get(1) + (_words.get(2) == null) + _words.put(1, "uno") + (_words.put(2, "dos") == null) + _words.size();""",
                "oneTrueoneTrue2"
            ),
            ("""return _counts.get("none");""", "<null>"),
            ("""return _counts.get("none") + 1;""", "NullReferenceException"),
            ("""Integer n = _counts.get("none"); return n;""", "<null>"),
            ("""int n = _counts.get("none"); return n;""", "NullReferenceException"),
            (
                """_counts.put("a", _counts.get("a") + 1); int n = _counts.get("a"); return n * _counts.get("a").intValue();""",
                "4"
            ),
            (
                """String old = _words.remove(1); return old + _words.isEmpty() + _words.containsValue("one") + _counts.containsKey(null);""",
                "oneTrueFalseFalse"
            ),
            (
                """_counts.putIfAbsent("a", 9); _counts.putIfAbsent("b", 2); return all(_counts.keySet()) + all(_counts.values()) + _counts.getOrDefault("c", 3);""",
                "a|b1|23"
            ),
            (
                """String s = ""; for (Map.Entry<String, Integer> e : _counts.entrySet()) s += e.getKey() + e.getValue(); return s;""",
                "a1"
            ),
            (
                "java.util.Map.Entry e = (java.util.Map.Entry) _words.entrySet().iterator().next(); return e.getValue();",
                "one"
            ),
            (
                """java.util.Map map = new java.util.HashMap(); map.put("k", "v"); map.putAll(_counts); _table.putAll(map); return (String) _table.get("k") + _table.get("a") + map.keySet().contains("a");""",
                "v1True"
            )
        );

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void Iterators_and_views_follow_their_collection(LegacyOptions options) =>
        Under.AssertResults(
            options,
            Source,
            ("""Iterator it = _names.iterator(); it.next(); _names.set(1, "z"); return it.next();""", "z"),
            (
                """Iterator it = _names.iterator(); it.next(); _names.add("z"); return it.next();""",
                "InvalidOperationException"
            ),
            ("""int i = 0; for (String s : _names) _names.set(i++, s + s); return all(_names);""", "aa|bb|cc"),
            (
                """Set<Map.Entry<Integer, String>> entries = _words.entrySet(); _words.put(2, "two"); return entries.size();""",
                "2"
            ),
            (
                """for (Map.Entry<Integer, String> e : _words.entrySet()) e.setValue(e.getValue() + "!"); return _words.get(1);""",
                "one!"
            ),
            (
                """_table.put("k", "v"); Map.Entry e = (Map.Entry) _table.entrySet().iterator().next(); return e.setValue("w") + "" + _table.get("k");""",
                "vw"
            ),
            (
                """_counts.put("b", 1); Iterator it = _counts.values().iterator(); it.next(); it.next(); it.remove(); return all(_counts.keySet());""",
                "a"
            ),
            (
                """_counts.put("b", 2); for (Iterator it = _counts.entrySet().iterator(); it.hasNext();) { it.next(); it.remove(); } return _counts.size();""",
                "0"
            ),
            (
                """_counts.put("b", 2); _counts.put("z", 3); _counts.keySet().remove("a"); _counts.keySet().retainAll(_names); return all(_counts.values());""",
                "2"
            ),
            ("""return _counts.get("none") == 1;""", "NullReferenceException")
        );

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void Collections_and_arrays_are_made_as_in_Java(LegacyOptions options) =>
        Under.AssertResults(
            options,
            Source,
            (
                """java.util.List raw = _names; java.util.List copy = new java.util.ArrayList(raw); copy.add(($w) 1); return all(copy) + _names.size();""",
                "a|b|c|13"
            ),
            (
                """Set set = new HashSet(_numbers); Map map = new HashMap(_counts); return set.size() + all(new ArrayList(map.keySet()));""",
                "3a"
            ),
            ("""return new HashMap(16, 0.75f).size() + new HashSet<String>(4, 0.5f).size();""", "0"),
            ("""int a[][] = new int[2][3]; int[] b[] = a; return b[1].length;""", "3"),
            (
                """String[][][] a = { { { "a" }, { "b", "c" } } }; return a[0][1][1] + new int[][] { { 1 }, { 2 } }[1][0];""",
                "c2"
            )
        );

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void Collections_are_compared_printed_and_copied_by_their_elements(LegacyOptions options) =>
        Under.AssertResults(
            options,
            Source,
            (
                """List raw = new ArrayList(_names); return raw.equals(_names) + " " + raw.equals(_tags) + raw.equals(null) + raw.toString();""",
                "True FalseFalse[a, b, c]"
            ),
            (
                """List a = new ArrayList(); List b = new ArrayList(); a.add(_names); b.add(new ArrayList(_names)); return a.equals(b);""",
                "True"
            ),
            (
                """Set set = new HashSet(); set.add("c"); set.add("b"); set.add("a"); return set.equals(new HashSet(_names)) + " " + set.equals(_names);""",
                "True False"
            ),
            (
                """Map map = new HashMap(_counts); return map.equals(_counts) + " " + map.equals(_words) + map.entrySet().equals(_counts.entrySet()) + map.toString();""",
                "True FalseTrue{a=1}"
            ),
            (
                """List raw = _names; String[] copy = (String[]) raw.toArray(new String[0]); return all(copy);""",
                "a|b|c"
            ),
            (
                """String[] given = { "1", "2", "3" }; return (_tags.toArray(given) == given) + all(given);""",
                "Truex||3"
            ),
            ("""return _names.addAll(1, _names) + all(_names);""", "Truea|a|b|c|b|c")
        );

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void Without_a_dialect_a_body_that_compiles_by_its_spelling_keeps_that_meaning(LegacyOptions options) =>
        Under.AssertResults(
            options,
            Source,
            ("_numbers.remove(0); return all(_numbers);", options == None ? "5|1" : "1|0"),
            ("return _names.equals(new List<string>(_names));", options == None ? "False" : "True"),
            ("return _words.remove(1);", options == None ? "True" : "one")
        );

    [Theory]
    [MemberData(nameof(Under.EveryOption), MemberType = typeof(Under))]
    public void Calls_take_the_names_of_Javas_collections(LegacyOptions options)
    {
        var subject = Under.Subject(options, Source, old =>
        {
            var map = old.AddField(Abstractions.Modifiers.Private, "java.util.Map<java.lang.String, int>", "_map");
            old.AddMethod(
                Woven.Signature("public java.util.List Keys(java.util.Set)"),
                $"{map} = _counts; java.util.List keys = new ArrayList({map}.keySet()); keys.addAll($1); return keys;"
            );
        });

        Assert.Equal(["a", "b"], (List<object>)subject.Keys(new HashSet<string> { "b" }));
    }

    [Theory]
    [InlineData("return String.format(\"%tY\", 1);", "Write an interpolated string")]
    [InlineData("return \"a\".split(\"[a-z&&[^b]]\");", "Regex.Split")]
    [InlineData("return \"a\".split(\"a++\");", "Regex.Split")]
    [InlineData("return _names.subList(0, 1);", "Write GetRange")]
    [InlineData("return _any instanceof java.util.Set;", "x is IList<string>")]
    [InlineData("return java.util.Arrays.asList(1);", "java.util.Arrays is not translated")]
    [InlineData("return new LinkedList();", "Write new List<string>()")]
    [InlineData("Collections.sort(_names); return null;", "such as Sort()")]
    [InlineData("return new ArrayList<>();", "Write the type arguments")]
    public void What_is_not_translated_is_refused_with_the_CSharp_to_write(string body, string advice) =>
        Assert.Contains(advice, Under.Refusal(None, Source, body).Message);
}
