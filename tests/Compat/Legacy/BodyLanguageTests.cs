using Plastic.Abstractions;

namespace Plastic.Compat.Legacy;

public class BodyLanguageTests
{
    private const string Source = """
        public class Base { public virtual string Name() => "base"; public string Hidden() => "base"; protected virtual string Label => "low"; public virtual string Pick<T>() => "base"; }
        public class Middle : Base { public override string Name() => "middle"; }
        public class Visitor { int _secret; class Closed { } public string Accept(Subject s) => "subject"; public string Accept(object o) => "object"; public static string Of<T>(T value) => typeof(T).Name; internal static int Inside = 3; }
        public sealed class Subject : Middle
        {
            int _count = 2; int @event = 8; static readonly int s_all = 1; class Private { public int N = 5; } public string Title { get; set; } = "title"; public bool Open => true;
            public override string Name() => "subject"; public new string Hidden() => "subject"; protected override string Label => "high"; public override string Pick<T>() => "subject";
            string describe() => "lower"; string Describe() => "upper"; void Touch() => _count++;
            public int Captured(int n) { Action twice = () => n *= 2; twice(); return 0; }
            public bool Refs(ref int a, out int b, in int c) { b = a += c; return true; }
            public string CallRefs() { var a = 1; return $"{Refs(ref a, out var b, 2)} {a} {b}"; }
            public class Nested<T> where T : struct { T _value; public string Show<U>(U other) where U : class => ""; }
        }
        """;

    private static readonly (string Body, string Result)[] Cases =
    [
        (
            "return base.Name() + base.Label + base.Pick<int>() + Name() + new Func<string>(base.Name)();",
            "middlelowbasesubjectmiddle"
        ),
        ("return new Visitor().Accept(this) + Visitor.Of($0) + Visitor.Inside + new Private().N;", "subjectSubject35"),
        (
            "return string.Join(\",\", from n in new[] { 1, 2, 3, 4 } let m = n * _count where m > 2 select new { m, Title }.m + $1);",
            "4a,6a,8a"
        ),
        (
            "return $\"{$1,3:$1}|{{$1}}|{($1 == \"$1\" ? \"$_\" : $\"{$1}\")}\" + @\"\"\"$1\" + $$\"\"\"{$1}{{$1}}\"\"\";",
            "  a|{$1}|a\"$1{$1}a"
        ),
        (
            "int Fact(int n) => n < 2 ? _count : n * Fact(n - 1); IEnumerable<int> Each() { yield return Fact(3); } return Each().Single();",
            "12"
        ),
        (
            "Func<Task<string>> f = async () => { await Task.CompletedTask; return base.Name(); }; return f().Result;",
            "middle"
        ),
        (
            "s_all = 4; List<int> list = [s_all, .. new[] { 1, 2, 3, 4, 5 }]; IEnumerable<int> e = [1, 2]; return string.Concat($1, list.Sum(), e.Count(), s_all, $1.Length);",
            "a19241"
        ),
        (
            "return new System.Text.RegularExpressions.Regex(\"(a)\").Replace($1, \"$1$1\") + new Plastic.Testing.MarkAttribute(\"m\").Text;",
            "aam"
        ),
        (
            "var super = 1; var final = 2; var boolean = new { length = 3 }; return describe() + super + final + boolean.length;",
            "lower123"
        ),
        (
            "Object object = $1; String string = (String) object; int in = 1, out = 2; int[] params = { in, out, event }; return string + params.length + params[2];",
            "a38"
        ),
        ("synchronized (this) { for (final int i = 0; i < 2; i++) touch(); } int my$var = _count; return my$var;", "4"),
        (
            "return int[].class.getName() + java.lang.Long.class.getSimpleName() + $class.getName() + $1.getClass().getName();",
            "System.Int32[]Int64SubjectSystem.String"
        ),
        (
            "Integer n = (Integer) null; if (n == null) n = new Integer(3); return n.intValue() + Integer.parseInt(\"4\") + Integer.valueOf(1).longValue() + ((Number) ($w) 2.7).intValue();",
            "10"
        ),
        (
            "return \"hello\".substring(1, 3) + $1.length() + \"xy\".charAt(1) + $1.toUpperCase() + $1.equals(\"a\") + String.valueOf(1.5) + $1.isEmpty() + Integer.MAX_VALUE;",
            "el1yATrue1.5False2147483647"
        ),
        (
            "setTitle(getTitle() + isOpen()); $0.setTitle(this.getTitle() + super.name() + super.getLabel()); return Title;",
            "titleTruemiddlelow"
        ),
        (
            "try { throw new RuntimeException(new IllegalStateException(\"in\")); } catch (final Throwable t) { return t.getMessage() + t.getCause().getMessage(); }",
            "System.InvalidOperationException: inin"
        ),
        (
            "try { Object o = null; return o.toString(); } catch (NumberFormatException e) { return 1; } catch (java.lang.NullPointerException e) { return 2; }",
            "2"
        ),
        (
            "StringBuffer b = new StringBuffer(); b.append(Math.max(1, 2)).append(((Boolean) (Object) true).booleanValue()); return b.toString() + b.length() + !($args[0] instanceof Integer);",
            "2True5True"
        ),
        (
            "Task<Subject> t = Task.FromResult(this); var me = $0; me = new Subject(); return t.Result.Name() + me.Title;",
            "subjecttitle"
        ),
        (
            "try { throw new IllegalStateException(); } catch (Error e) { return 0; } catch (Exception e) { return 1; } catch (Throwable t) { return 2; }",
            "1"
        ),
        ("try { throw new Error(\"e\"); } catch (Error e) { return e.getMessage(); }", "e"),
        (
            "try { return Integer.parseInt($1); } catch (IllegalArgumentException e) { try { return $1.substring(5); } catch (IndexOutOfBoundsException) { return 2; } }",
            "2"
        ),
        (
            "Object x = null; int? o; o = (Integer) x; Integer i; i = (Integer) x; Boolean b = null; return \"\" + (o == null) + ((Integer) x == null) + (i == null) + (b == null);",
            "TrueTrueTrueTrue"
        ),
        (
            "return \"\" + Math.round(2.5) + Boolean.parseBoolean($1) + (Double.MIN_VALUE > 0) + Boolean.TRUE + Integer.TYPE;",
            "3FalseTrueTrueSystem.Int32"
        ),
        (
            "int n = 0; for (int i = 0; i < 3; i++) n += i; int i = 5; getTitle(); return n + i + new List<int> { 1 }.length;",
            "9"
        ),
        ("int r = 0; switch (_count) { case 1: case 2: r += 1; default: r += 10; case 3: r += 100; } return r;", "111"),
        (
            "int a[] = { 1, 2 }; String params[]; params = new String[3]; System.arraycopy(a, 0, a, 1, 1); return a[1] + params.length;",
            "4"
        ),
        (
            "Object yes = Boolean.TRUE, one = new Integer(\"1\"); return \"\" + (yes instanceof Number) + (one instanceof java.lang.Number) + Character.toUpperCase('a');",
            "FalseTrueA"
        ),
        (
            "if (_count < 0) System.out.println($1); return java.lang.System.currentTimeMillis() > 0 && System.nanoTime() > 0 && System.identityHashCode(this) == hashCode();",
            "True"
        ),
        (
            "try { throw new java.io.IOException(\"io\"); } catch (java.io.IOException e) { if (_count < 0) e.printStackTrace(); return e.getLocalizedMessage(); }",
            "io"
        ),
        ("try { return $1.charAt(5); } catch (StringIndexOutOfBoundsException e) { return 2; }", "2"),
        (
            "Visitor v = null; Object none = ($w) touch(); return v.of(none) + (none == null) + $0.s_all.getClass().getSimpleName();",
            "ObjectTrueInt32"
        ),
        ("Object[] c = new Plastic.Abstractions.ComponentEvent(\"e\", \"\", 1, 2).getContext(); return c.length;", "2"),
    ];

    private static readonly Lazy<object> All = new(() => Woven.Legacy(Source, old =>
        {
            foreach (var (i, (body, _)) in Cases.Index())
            {
                old.AddMethod(Woven.Signature($"public object M{i}(string)"), body);
            }
        }));

    public static TheoryData<int> Indexes => [.. Enumerable.Range(0, Cases.Length)];

    [Theory]
    [MemberData(nameof(Indexes))]
    public void A_body_does_what_a_method_of_the_class_could_in_either_spelling(int index) =>
        Assert.Equal(
            Cases[index].Result,
            All.Value.GetType()
                .GetMethod($"M{index}")
                .Invoke(Activator.CreateInstance(All.Value.GetType()), ["a"])
                .ToString()
        );

    [Fact]
    public async Task Bodies_work_with_captured_and_by_ref_arguments_generics_and_await()
    {
        var manager = Woven
            .From(Source)
            .Old("Old", "Subject", old =>
            {
                var refs = Woven.Signature("public bool Refs(ref int,out int,in int)");
                old.PrefixMethod(Woven.Signature("public int Captured(int)"), "Action add = () => $1++; add();");
                old.ExtendMethod(
                    Woven.Signature("public int Captured(int)"),
                    "Func<int> get = () => $1; return get();"
                );
                old.ReplaceMethod(refs, "Old", "return !Old($$);");
                old.PrefixMethod(refs, "$1 += $3;");
                old.ExtendMethod(refs, "$2 *= 10;");
                old.AddMethod(Woven.Signature("public Task<int> Later()"), "await Task.Yield(); return _count;");
                old.AddMethod(
                    Woven.Signature("public void Drop()"),
                    "if (_count > 9) return ($r) _count; return ($r) Touch();"
                );
            })
            .Old("Generic", "Subject.Nested<T>", old =>
                old.ExtendMethod(
                    old.FindMethods(signature => signature.MethodName == "Show")[0],
                    "Func<U, string> f = u => $\"{_value} {u} {s_all} {$sig[0].Name}\"; $_ = f($1);"
                )
            )
            .Verified();
        var subject = manager.New("Subject");

        subject.Drop();

        Assert.Equal<object>([8, "False 5 50", 3], [subject.Captured(3), subject.CallRefs(), await subject.Later()]);
        Assert.Equal("0 u 1 String", manager.New("Subject.Nested<int>").Show("u"));
    }

    [Theory]
    [InlineData(
        "int a = $1;\n\treturn  $1 + nowhere;",
        "at line 2, column 15: The name 'nowhere' does not exist in the current context (CS0103).\n    int a = $1;\n    \treturn  $1 + nowhere;\n    \t             ^\n"
    )]
    [InlineData(
        "final String s = $1;",
        "Cannot implicitly convert type 'int' to 'string' (CS0029).\n    final String s = $1;\n                     ^\n"
    )]
    [InlineData("$_ = $2;", "There is no $2: the method has 1 parameters.\n    $_ = $2;\n         ^")]
    [InlineData("throw $e;", "$e is the caught exception")]
    [InlineData("$0.missing();", "'Subject' does not contain a definition for 'missing'")]
    [InlineData("} return 1; } int Other() { {", "does not compile")]
    [InlineData("String.format(\"%g\", $1);", "'%g'")]
    [InlineData("\"a.b\".split(\"(\");", "Regex.Split")]
    [InlineData("/* open", "'*/' expected")]
    [InlineData("$_ = new Visitor()._secret;", "_secret")]
    [InlineData("new Visitor().of(1);", "instance reference")]
    [InlineData("new Visitor.Closed();", "inaccessible")]
    [InlineData("base.Hidden();", "Hidden is this class's own member")]
    public void An_error_shows_the_workers_own_text(string body, string expected)
    {
        var problem = Assert
            .Throws<TransformationException>(() =>
                Woven
                    .From(Source)
                    .Old("Old", "Subject", old => old.ExtendMethod(Woven.Signature("public int Captured(int)"), body))
                    .Create()
            )
            .Problems[0];

        Assert.Equal(
            ("PLA018", "Old", "Subject", "Captured(int)"),
            (problem.Code, problem.Worker, problem.ClassName, problem.Member)
        );
        Assert.True(problem.Message.Contains(expected, StringComparison.Ordinal), problem.Message);
        Assert.DoesNotContain("__", problem.Message);
    }

    [Fact]
    public void Every_body_that_fails_is_reported()
    {
        var error = Assert.Throws<TransformationException>(() => Woven.Legacy(Source, old =>
            {
                old.AddCatch(Woven.Signature("private void Touch()"), "Exception", "_count++;");
                old.AddMethod(Woven.Signature("public int Empty()"), "");
                old.ExtendConstructor("int;");
            }));

        Assert.All(
            ["The text of a catch must return or throw", "Not every path returns a value", "Subject.<constructor>"],
            text => Assert.Contains(text, error.Message)
        );
    }

    [Fact]
    public void Private_members_of_another_class_stay_private_when_that_class_has_bodies_too()
    {
        var builder = Woven
            .From(Source)
            .Old("Old", null, old =>
                old.AddMethod(Woven.Signature("private int Peek()"), "return new Visitor()._secret;")
            );

        Assert.Contains(
            "Subject.Peek(), worker 'Old': The body uses Visitor._secret, which is private to another class",
            Assert.Throws<TransformationException>(builder.Create).Message
        );
    }

    [Theory]
    [InlineData("(", ")", 201, "nested more than 200 deep")]
    [InlineData("(", ")", 100_000, "nested more than 200 deep")]
    [InlineData("- ", "", 5_000, "nested more than 200 deep")]
    [InlineData(" ", "", 1 << 20, "larger than 1 MB")]
    [InlineData("(", ")", 200, null)]
    [InlineData("$1 * 0 + ", "", 5_000, null)]
    public void The_limits_of_a_body_hold(string before, string after, int count, string? refusal)
    {
        var body =
            $"return {string.Concat(Enumerable.Repeat(before, count))}$1{string.Concat(Enumerable.Repeat(after, count))};";
        dynamic Run() =>
            Woven.Legacy(Source, old => old.AddMethod(new(Modifiers.Public, "int", "Deep", ["int"], null), body));

        Assert.Contains(
            refusal ?? "7",
            refusal is null ? (string)$"{Run().Deep(7)}" : Assert.Throws<TransformationException>(Run).Message
        );
    }

    [Fact]
    public void An_internal_type_in_a_framework_namespace_is_in_reach()
    {
        const string Own =
            "namespace System.Buffers { class Own { public int N = 4; } } public class Subject { public int Go() => Use(new()); int Use(System.Buffers.Own own) => 0; }";

        Assert.Equal(
            4,
            Woven
                .Legacy(Own, old =>
                    old.ExtendMethod(Woven.Signature("private int Use(System.Buffers.Own)"), "$_ = $1.N;")
                )
                .Go()
        );
    }

    [Fact]
    public void A_stack_trace_through_a_body_names_its_worker()
    {
        var subject = Woven
            .From(Source)
            .Old("Audit", "Subject", old =>
                old.PrefixMethod(Woven.Signature("public string Name()"), "throw new IllegalStateException();")
            )
            .Verified()
            .New("Subject");

        Assert.StartsWith(
            "   at Subject.Name$before$Audit()",
            Assert.Throws<InvalidOperationException>(() => subject.Name()).StackTrace
        );
    }
}
