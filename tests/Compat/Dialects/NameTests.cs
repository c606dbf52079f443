using Plastic.Abstractions;
using Plastic.Bridge;
using Plastic.LegacyApi;
using static Plastic.Bridge.LegacyOptions;

namespace Plastic.Compat.Dialects;

/// <summary>The names of types and methods under each dialect.</summary>
public class NameTests
{
    private const string Typed = """
        public class Subject
        {
            bool _a; string _b; object[] _c; int _d; Type _e; bool[][] _f; decimal _g; int? _h; List<string> _i; Exception _j;
            [Throws(typeof(System.IO.IOException))] public bool Test(string text, object[] rest) => false;
        }
        """;

    private const string Cased = """
        public interface ILabelled { string Label { get; set; } bool IsOpen { get; } }
        public abstract class Base { public virtual string Greet(string name) => "hello " + name; }
        public class Subject : Base, IDisposable, IComparable
        {
            public List<string> Log = [];
            private string Note { get; set; } = "note";
            public void Dispose() => Log.Add("own");
            int IComparable.CompareTo(object other) => 1;
            public string both() => "lower"; public string Both() => "upper";
        }
        """;

    [Theory]
    [MemberData(nameof(Under.Dialects), MemberType = typeof(Under))]
    public void A_worker_is_given_the_names_of_Java_and_may_hand_them_back(LegacyOptions dialect)
    {
        List<string> types = [];
        TransformMethodSignature test = null;
        object subject = Under.Subject(dialect, Typed, old =>
        {
            foreach (
                var name in old.FindFields(
                    (_, type) =>
                    {
                        types.Add(type);
                        return true;
                    }
                )
            )
            {
                var type = old.GetFieldType(name);
                var copy = old.AddField(Modifiers.Public, type, "copy" + name);
                Assert.Equal([name], old.FindFieldsOfType(type));
                Assert.Equal(type, old.GetField(copy).Type);
                Assert.NotNull(old.ToClass(type));
                old.ExtendConstructor(
                    $"{{ {type} v = {TransformUtils.GetDefaultValue(type)}; {copy} = ({type}) ($w) v; }}"
                );
            }

            test = old.FindMethods(signature => signature.MethodName == "Test").Single();
            old.ExtendMethod(test, "$_ = true;");
            Assert.Single(old.FindMethods(TransformConstants.DispatchComponentEvent.Equals));
        });

        Assert.Equal(
            "boolean java.lang.String java.lang.Object[] int java.lang.Class boolean[][] decimal int? "
                + "System.Collections.Generic.List<string> java.lang.Exception",
            string.Join(' ', types)
        );
        Assert.Equal(
            "public boolean Test(java.lang.String, java.lang.Object[]) throws java.io.IOException",
            test.ToString()
        );
        Assert.True(((dynamic)subject).Test("", null));
    }

    [Fact]
    public void Workers_of_each_dialect_and_new_ones_share_a_class_and_see_their_own_names()
    {
        List<string> seen = [];
        var manager = Woven
            .From(Typed)
            .Worker(Tapestry51, old => seen.Add(old.CreateField(Modifiers.Private, "boolean", "_x").Type), "A")
            .Worker(None, old => seen.Add(old.GetFieldType("_x")), "B")
            .Worker(Tapestry52, old => seen.Add(old.GetFieldType("_x")), "C")
            .For("Subject", plasticClass => seen.Add(plasticClass.IntroducedFields[^1].TypeName))
            .Verified();

        Assert.Equal(["boolean", "bool", "boolean", "bool"], seen);
        Assert.Equal("Tapestry51", Assert.Single(manager.Plan).Dialect);
    }

    [Fact]
    public void Two_dialects_for_one_worker_are_an_error()
    {
        var error = Assert.Throws<ArgumentException>(() => Woven.From(Typed).Worker(Tapestry50 | Tapestry52, _ => { }));

        Assert.Contains("Tapestry50 and Tapestry52", error.Message);
    }

    [Theory]
    [MemberData(nameof(Under.Dialects), MemberType = typeof(Under))]
    public void A_signature_in_Javas_case_means_the_declared_inherited_or_interface_method(LegacyOptions dialect)
    {
        var subject = Under.Subject(dialect, Cased, old =>
        {
            old.ExtendMethod(new TransformMethodSignature("dispose"), "Log.Add(\"disposed\");");
            old.ExtendMethod(new TransformMethodSignature("containingPageDidLoad"), "Log.Add(\"loaded\");");
            old.AddMethod(Woven.Signature("public java.lang.String toString()"), "return \"text\";");
            old.AddMethod(Woven.Signature("public int hashCode()"), "return 7;");
            old.ExtendMethod(Woven.Signature("public java.lang.String greet(java.lang.String)"), "$_ += \"!\";");
            old.ExtendMethod(Woven.Signature("public int compareTo(java.lang.Object)"), "$_ += 1;");
            old.ExtendMethod(Woven.Signature("public java.lang.String both()"), "$_ += \"!\";");
            old.AddTransformedMethod(Woven.Signature("public java.lang.String getNote()"), "return Note;");
            old.AddTransformedMethod(Woven.Signature("public int getType()"), "return 3;");
        });

        ((IDisposable)subject).Dispose();
        ((IComponentInstance)subject).ContainingPageDidLoad();

        Assert.Equal(["own", "disposed", "loaded"], (List<string>)subject.Log);
        Assert.Equal(
            "text 7 hello you! 2 lower! upper note 3",
            $"{subject} {subject.GetHashCode()} {subject.Greet("you")} {((IComparable)subject).CompareTo(null)} "
                + $"{subject.both()} {subject.Both()} {subject.getNote()} {subject.getType()}"
        );
    }

    [Theory]
    [InlineData(Tapestry50, true)]
    [InlineData(Tapestry51, false)]
    [InlineData(Tapestry52, true)]
    [InlineData(Tapestry52, false)]
    public void An_interface_reaches_its_Java_cased_methods_whichever_is_added_first(
        LegacyOptions dialect,
        bool interfaceFirst
    )
    {
        var subject = (IOpenable)Under.Subject(dialect, "public class Subject { string _label; }", old =>
            {
                if (interfaceFirst)
                {
                    old.AddImplementedInterface(typeof(IOpenable));
                }

                old.AddMethod(Woven.Signature("public boolean open(int)"), "return $1 == 2;");
                old.AddMethod(Woven.Signature("public java.lang.String getLabel()"), "return _label;");
                old.AddMethod(Woven.Signature("public void setLabel(java.lang.String)"), "_label = $1;");
                old.AddImplementedInterface(typeof(IOpenable));
            });

        subject.Label = "door";

        Assert.Equal(("door", true), (subject.Label, subject.Open(2)));
    }

    [Fact]
    public void Without_a_dialect_a_Java_cased_twin_is_a_second_method_and_a_warning()
    {
        var manager = Woven
            .From(Cased)
            .Worker(None, old =>
            {
                old.AddMethod(new TransformMethodSignature("dispose"), "Log.Add(\"second\");");
                old.GetOrCreateMethod(Woven.Signature("public string toString()"));
                old.AddMethod(new TransformMethodSignature("unrelated"), null);
                old.AddMethod(Woven.Signature("public boolean open(int)"), "return true;");
                old.AddImplementedInterface(typeof(IOpenable));
                var missing = Assert.Throws<ArgumentException>(() =>
                    old.PrefixMethod(Woven.Signature("public string greet(string)"), "")
                );
                Assert.Contains("To mean Greet, add the worker with LegacyOptions.Tapestry50", missing.Message);
            })
            .Verified();
        var subject = manager.New("Subject");
        subject.Dispose();

        Assert.Equal(["own"], (List<string>)subject.Log);
        Assert.Equal(["dispose()", "toString()", "open(int)"], manager.Warnings.Select(warning => warning.Member));
        Assert.All(manager.Warnings, warning =>
        {
            Assert.Equal(("PLA108", "Old", "Subject"), (warning.Code, warning.Worker, warning.ClassName));
            Assert.Contains("LegacyOptions.Tapestry50", warning.Remedy);
        });
    }

    public interface IOpenable
    {
        string Label { get; set; }

        bool Open(int width);
    }
}
