namespace Plastic.Compat.Legacy;

public class AwkwardClassTests
{
    [Theory]
    [InlineData("public record Subject { int _n = 1; } public record Derived : Subject;", "return _n;", "1")]
    [InlineData("public class Subject { public string Type => \"t\"; public string Title => \"p\"; public string GetTitle(int n) => \"m\"; }", "return getType() + getTitle() + getTitle(1);", "tpm")]
    [InlineData("public class Subject { public string Text { get; set => field = value.Trim(); } }", "Text = \" a \"; return Text;", "a")]
    [InlineData("public class Subject { public int Size { get; } static int All { get; } }", "var me = new Subject(); me.Size = 3; Subject.All = 4; return me?.Size + me.getSize() + All;", "10")]
    [InlineData("public class Subject { public required string Name { get; set; } }", "Name = \"n\"; return Name;", "n")]
    [InlineData("public class Base { protected int N() => 2; } public class Subject : Base { }", "var me = this; return me.N();", "2")]
    public void A_body_means_what_it_would_in_the_class(string source, string body, string expected)
    {
        var subject = Woven.Legacy(source, old => old.AddMethod(Woven.Signature("public object Run()"), body));

        Assert.Equal(expected, (string)subject.Run().ToString());
    }

    [Fact]
    public void A_base_class_with_bodies_looks_to_its_subclass_as_it_was_declared()
    {
        var subject = Woven.From("public class Base { public event Action Changed; string F(int n) => \"int\"; public string F(long n) => \"long\"; } public class Subject : Base { }")
            .Old("Low", "Base", old => old.AddMethod(Woven.Signature("public string Raise()"), "Changed(); return F(1);"))
            .Old("High", "Subject", old => old.AddMethod(Woven.Signature("public string Run()"), "var n = 0; Changed += () => n++; return Raise() + F(1) + n;"))
            .Verified().New("Subject");

        Assert.Equal("intlong1", (string)subject.Run());
    }

    [Fact]
    public void Members_may_have_a_dollar_in_their_names()
    {
        var subject = Woven.Legacy("public class Subject { public int Add(int a) => a + 1; public string Label => \"\"; }", old =>
        {
            old.AddMethod(new(Abstractions.Modifiers.Private, "int", "_$read_count", [], null), "return 7;");
            old.AddMethod(Woven.Signature("public void Drop()"), "return ($r) $0.getLabel();");
            old.ReplaceMethod(Woven.Signature("public int Add(int)"), "Add$orig", "Drop(); return Add$orig($$) + _$read_count();");
        });

        Assert.Equal(9, (int)subject.Add(1));
    }

    [Fact]
    public void A_catch_sees_an_argument_that_a_lambda_changed()
    {
        var subject = Woven.Legacy(
            "public class Subject { public int Run(int n) { Action twice = () => n *= 2; twice(); return n > 5 ? throw new FormatException() : -n; } }",
            old => old.AddCatch(Woven.Signature("public int Run(int)"), "Exception", "return $1;"));

        Assert.Equal<object>([8, -2], [subject.Run(4), subject.Run(1)]);
    }

    [Fact]
    public void An_override_keeps_a_constraint_that_cannot_be_spelled()
    {
        var subject = Woven.Legacy(
            "public class Base<T> { public virtual string M<U>(U u) where U : T => \"\"; } public class Subject : Base<int> { public override string M<U>(U u) => \"m\"; public string Run() => M(1); }",
            old => old.ExtendMethod(old.FindMethods(signature => signature.MethodName == "M")[0], "$_ += $1;"));

        Assert.Equal("m1", (string)subject.Run());
    }
}
