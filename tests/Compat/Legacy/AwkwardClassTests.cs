namespace Plastic.Compat.Legacy;

public class AwkwardClassTests
{
    [Theory]
    [InlineData("public record Subject { int _n = 1; } public record Derived : Subject;", "return _n;", "1")]
    [InlineData(
        "public class Subject { public string Type => \"t\"; public string Title => \"p\"; public string GetTitle(int n) => \"m\"; }",
        "return getType() + getTitle() + getTitle(1);",
        "tpm"
    )]
    [InlineData(
        "public class Subject { public string Text { get; set => field = value.Trim(); } }",
        "Text = \" a \"; return Text;",
        "a"
    )]
    [InlineData(
        "public class Subject { public int Size { get; } static int All { get; } }",
        "var me = new Subject(); me.Size = 3; Subject.All = 4; return me?.Size + me.getSize() + All;",
        "10"
    )]
    [InlineData(
        "public class Subject { public required string Name { get; set; } }",
        "Name = \"n\"; return Name;",
        "n"
    )]
    [InlineData(
        "public class Base { protected int N() => 2; } public class Subject : Base { }",
        "var me = this; return me.N();",
        "2"
    )]
    [InlineData(
        "public class Base { private protected int N = 2; private protected int M() => 3; private protected class K { } } public class Subject : Base { }",
        "return N + M() + new K().GetType().Name;",
        "5K"
    )]
    [InlineData(
        "namespace System.Text { public class StringBuilder { public static int N = 4; } } public class Subject { }",
        "return System.Text.StringBuilder.N;",
        "4"
    )]
    public void A_body_means_what_it_would_in_the_class(string source, string body, string expected)
    {
        var subject = Woven.Legacy(source, old => old.AddMethod(Woven.Signature("public object Run()"), body));

        Assert.Equal(expected, (string)subject.Run().ToString());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_body_sees_the_internals_of_a_friend_and_prefers_its_own_types(bool addFriend)
    {
        var folder = Fixture.NewFolder();
        var friend = Fixture.Compile(
            """[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("Fixture")] class Secret { internal int N = 3; } class Twin<T> { public static string Side = "friend"; }""",
            "Friend",
            folder: folder
        );
        var path = Fixture.Compile(
            """class Twin<T> { public static string Side = "own"; } public class Subject { public string Run() => Use(new(), new()); string Use(Secret secret, Twin<int> twin) => ""; }""",
            folder: folder,
            references: friend
        );
        var builder = PlasticManager.CreateBuilder().AddAssembly(path);

        var subject = (addFriend ? builder.AddAssembly(friend) : builder)
            .Old("Old", "Subject", old =>
                old.ExtendMethod(
                    old.FindMethods(signature => signature.MethodName == "Use")[0],
                    "Twin<int> twin = $2; $_ = $1.N + Twin<long>.Side;"
                )
            )
            .Verified()
            .New("Subject");

        Assert.Equal("3own", (string)subject.Run());
    }

    [Fact]
    public void The_internals_of_another_added_assembly_stay_closed_when_it_has_bodies_too()
    {
        var folder = Fixture.NewFolder();
        var other = Fixture.Compile("class Secret { }", "Other", folder: folder);
        var builder = PlasticManager
            .CreateBuilder()
            .AddAssembly(Fixture.Compile("public class Subject { }", folder: folder))
            .AddAssembly(other)
            .Old("Old", null, old => old.AddMethod(Woven.Signature("public object Make()"), "return new Secret();"));

        Assert.Equal(
            "Subject",
            Assert.Single(Assert.Throws<TransformationException>(builder.Create).Problems).ClassName
        );
    }

    [Theory]
    [InlineData("[Obsolete(\"no\", true)] public class Subject { public int Take(Subject other) => 1; }")]
    [InlineData(
        "[Obsolete(\"no\", true)] public class Gone { } public class Subject { [Obsolete] public int Take(Gone other) => 1; }"
    )]
    [InlineData(
        "[System.Diagnostics.CodeAnalysis.Experimental(\"X1\")] public class Subject { public int Take(Subject other) => 1; }"
    )]
    public void Obsolete_and_experimental_code_takes_bodies(string source)
    {
        var subject = Woven.Legacy(source, old =>
            old.ExtendMethod(old.FindMethods(signature => signature.MethodName == "Take")[0], "$_++;")
        );

        Assert.Equal(2, (int)subject.Take(null));
    }

    [Fact]
    public void An_init_accessor_can_be_replaced()
    {
        var subject = Woven.Legacy(
            "public class Subject { public int Size { get; init; } public int Run() => new Subject { Size = 2 }.Size; }",
            old => old.ReplaceMethod(Woven.Signature("public void set_Size(int)"), "Store", "Store($1 * 10);")
        );

        Assert.Equal(20, (int)subject.Run());
    }

    [Fact]
    public void A_file_local_class_takes_bodies()
    {
        const string Source = """
            file struct Part { public int N; }
            file class Local<T> { int _n = 1; public int Add(Part part) => part.N; public class Inner { public int Add(Part part) => 0; } }
            public class Subject { public int Run() => new Local<int>().Add(new Part { N = 10 }) + new Local<int>.Inner().Add(default); }
            """;

        var subject = Woven
            .From(Source)
            .Old("Old", null, old =>
                old.FindMethods(signature => signature.MethodName == "Add")
                    .ToList()
                    .ForEach(add =>
                        old.ExtendMethod(
                            add,
                            old.IsField("_n") ? "Func<int> more = () => $1.N + _n; $_ += more();" : "$_ = 100;"
                        )
                    )
            )
            .Verified()
            .New("Subject");

        Assert.Equal(121, (int)subject.Run());
    }

    [Fact]
    public void A_class_may_have_the_name_of_a_framework_class_and_take_one_that_does()
    {
        const string Source = """
            namespace System { struct HashCode { public string Text; } class Random { public string Use(HashCode code) => ""; } }
            public class Subject { public string Run() => new Random().Use(new HashCode { Text = "own" }); }
            """;

        var subject = Woven
            .From(Source)
            .Old("Old", "System.Random", old =>
                old.ExtendMethod(old.FindMethods(_ => true).Single(found => found.MethodName == "Use"), "$_ = $1.Text;")
            )
            .Verified()
            .New("Subject");

        Assert.Equal("own", (string)subject.Run());
    }

    [Fact]
    public void A_base_class_with_bodies_looks_to_its_subclass_as_it_was_declared()
    {
        var subject = Woven
            .From(
                "public class Base { public event Action Changed; string F(int n) => \"int\"; public string F(long n) => \"long\"; } public class Subject : Base { }"
            )
            .Old("Low", "Base", old =>
                old.AddMethod(Woven.Signature("public string Raise()"), "Changed(); return F(1);")
            )
            .Old("High", "Subject", old =>
                old.AddMethod(
                    Woven.Signature("public string Run()"),
                    "var n = 0; Changed += () => n++; return Raise() + F(1) + n;"
                )
            )
            .Verified()
            .New("Subject");

        Assert.Equal("intlong1", (string)subject.Run());
    }

    [Fact]
    public void Members_may_have_a_dollar_in_their_names()
    {
        var subject = Woven.Legacy(
            "public class Subject { public int Add(int a) => a + 1; public string Label => \"\"; }",
            old =>
            {
                old.AddMethod(new(Abstractions.Modifiers.Private, "int", "_$read_count", [], null), "return 7;");
                old.AddMethod(Woven.Signature("public void Drop()"), "return ($r) $0.getLabel();");
                old.ReplaceMethod(
                    Woven.Signature("public int Add(int)"),
                    "Add$orig",
                    "Drop(); return Add$orig($$) + _$read_count();"
                );
            }
        );

        Assert.Equal(9, (int)subject.Add(1));
    }

    [Fact]
    public void A_catch_sees_an_argument_that_a_lambda_changed()
    {
        var subject = Woven.Legacy(
            "public class Subject { public int Run(int n) { Action twice = () => n *= 2; twice(); return n > 5 ? throw new FormatException() : -n; } }",
            old => old.AddCatch(Woven.Signature("public int Run(int)"), "Exception", "return $1;")
        );

        Assert.Equal<object>([8, -2], [subject.Run(4), subject.Run(1)]);
    }

    [Fact]
    public void An_override_keeps_a_constraint_that_cannot_be_spelled()
    {
        var subject = Woven.Legacy(
            "public class Base<T> { public virtual string M<U>(U u) where U : T => \"\"; } public class Subject : Base<int> { public override string M<U>(U u) => \"m\"; public string Run() => M(1); }",
            old => old.ExtendMethod(old.FindMethods(signature => signature.MethodName == "M")[0], "$_ += $1;")
        );

        Assert.Equal("m1", (string)subject.Run());
    }
}
