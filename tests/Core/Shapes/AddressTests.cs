namespace Plastic.Tests.Shapes;

public class AddressTests
{
    private const string Types = """
        public struct Point { public int X, Y; public int Length => X + Y; public void Offset(int x, int y) { X += x; Y += y; }
            public Span<int> AsSpan() => System.Runtime.InteropServices.MemoryMarshal.CreateSpan(ref X, 2); }
        public interface IWriter { void Write(ref int n); } public class Writer : IWriter { public void Write(ref int n) => Interlocked.Increment(ref n); }
        public struct Atomic { int _n; public void Add() => Interlocked.Increment(ref _n); }
        public static class Help { public static int Peek(in Point p) => p.X; public static void Bump(ref int n) => Interlocked.Increment(ref n);
            public static void Two(ref int a, ref int b) => a += b; }
        """;

    [Theory]
    [InlineData("Point", "Keep(_f.X);", "read")]
    [InlineData("Point", "Keep(_f.Length);", "read")]
    [InlineData("int", "Keep(_f.ToString());", "read")]
    [InlineData("int?", "Keep(_f.HasValue);", "read")]
    [InlineData("int?", "Keep(_f?.ToString());", "read")]
    [InlineData("Point", "Help.Peek(in _f);", "read")]
    [InlineData("Point", "_f = default;", "write")]
    [InlineData("int?", "_f = null;", "write")]
    [InlineData("Point", "_f.X += 1;", "read write")]
    [InlineData("Point", "_f.Offset(1, 1);", "read write")]
    [InlineData("int", "int.TryParse(\"x\", out _f);", "read write")]
    [InlineData("int[]", "Array.Resize(ref _f, 2);", "read write")]
    public void A_use_of_an_address_reads_and_writes_only_what_it_must(string type, string statement, string expected)
    {
        foreach (var release in new[] { false, true })
        {
            var log = new List<string>();
            var subject = Woven.Subject(
                Source(type, $"public void Go() {{ {statement} }}"),
                plasticClass => plasticClass.Field("_f").SetConduit(new OutsideConduit(log.Add)),
                release
            );

            subject.Go();

            Assert.Equal(expected, string.Join(' ', log));
        }
    }

    [Theory]
    [InlineData("int", "void Go() => Interlocked.Increment(ref _f);", "Interlocked.Increment")]
    [InlineData("int", "int Go() => Volatile.Read(ref _f);", "Volatile.Read")]
    [InlineData("int", "void Go() => Help.Bump(ref _f);", "atomic")]
    [InlineData("Atomic", "void Go() => _f.Add();", "atomic")]
    [InlineData("SpinLock", "void Go() => _f.Exit();", "between threads")]
    [InlineData("int", "unsafe void Go() { fixed (int* p = &_f) *p = 1; }", "fixed")]
    [InlineData("int", "ref int Go() => ref _f;", "returned by reference")]
    [InlineData("int", "int Go() => new Span<int>(ref _f)[0];", "may keep it")]
    [InlineData("int", "void Go(Subject other) => Help.Two(ref _f, ref other._f);", "twice")]
    [InlineData("Point", "void Go() => _f.AsSpan()[1] = 5;", "may keep it in its result")]
    [InlineData(
        "int",
        "void Go() => Wrap(ref _f, out _); static void Wrap(ref int n, out Span<int> s) => s = new(ref n);",
        "may keep it"
    )]
    [InlineData(
        "int",
        "delegate int Op(ref int n); void Go() { Op op = Interlocked.Increment; op(ref _f); }",
        "between threads"
    )]
    [InlineData("int", "void Go(IWriter writer) => writer.Write(ref _f);", "atomic")]
    [InlineData(
        "uint",
        "void Go() => Up(ref _f); static void Up(ref uint n) => Interlocked.Increment(ref System.Runtime.CompilerServices.Unsafe.As<uint, int>(ref n));",
        "atomic"
    )]
    [InlineData(
        "System.Collections.Immutable.ImmutableStack<int>",
        "void Go() => System.Collections.Immutable.ImmutableInterlocked.Push(ref _f, 1);",
        "between threads"
    )]
    [InlineData("int", "void Go(bool c, ref int n) => (c ? ref _f : ref n) = 1;", "conditional ref")]
    [InlineData(
        "int",
        "void Go(Subject[] all, ref int last) { ref var kept = ref _f; foreach (var s in all) { ref var next = ref s._f; kept++; kept = ref next; } }",
        "ref local"
    )]
    [InlineData("int", "System.Linq.Expressions.Expression<Func<int>> Go() => () => _f;", "expression tree")]
    [InlineData("int", "object Go() => MemberwiseClone();", "MemberwiseClone")]
    public void A_field_whose_address_escapes_is_refused_with_the_method_and_line(
        string type,
        string member,
        string cause
    )
    {
        foreach (var release in new[] { false, true })
        {
            string reason = null;
            var error = Assert.Throws<TransformationException>(() =>
                Woven.Subject(
                    Source(type, member),
                    plasticClass =>
                    {
                        reason = plasticClass.Field("_f").CanIntercept
                            ? ""
                            : plasticClass.Field("_f").CannotInterceptReason;
                        plasticClass.Field("_f").SetConduit(new OutsideConduit());
                    },
                    release
                )
            );

            Assert.Contains(cause, reason);
            Assert.Contains("Subject.Go (Fixture.cs:2)", reason);
            Assert.Equal(
                ("PLA011", "Subject", "_f", reason),
                (error.Problems[0].Code, error.Problems[0].ClassName, error.Problems[0].Member, error.Problems[0].Cause)
            );
        }
    }

    [Fact]
    public void A_field_that_an_unsafe_accessor_reaches_is_refused()
    {
        const string Accessor =
            "[System.Runtime.CompilerServices.UnsafeAccessor(System.Runtime.CompilerServices.UnsafeAccessorKind.Field, Name = \"_f\")] static extern ref int Reach(Subject s);";
        string reason = null;

        PlasticManager
            .CreateBuilder()
            .AddAssembly(Fixture.Of(Source("int", Accessor)))
            .For("Subject", plasticClass => reason = plasticClass.Field("_f").CannotInterceptReason)
            .Create();

        Assert.Contains("[UnsafeAccessor] Subject.Reach", reason);
    }

    [Fact]
    public void An_injected_struct_may_be_read_through_its_address_but_not_changed()
    {
        var subject = Woven.Subject(
            Source(
                "System.Drawing.Point",
                "public string Show() => _f.X + _f.ToString(); public void Move(int by) => _f.Offset(by, 0);"
            ),
            plasticClass => plasticClass.Field("_f").Inject(new System.Drawing.Point(1, 2))
        );

        subject.Move(0);
        Assert.Contains(
            "Subject._f is read-only",
            Assert
                .Throws<InvalidOperationException>(() =>
                {
                    subject.Move(1);
                })
                .Message
        );
        Assert.Equal("1{X=1,Y=2}", subject.Show());
    }

    [Fact]
    public void Other_initialisers_see_an_injected_parameter()
    {
        var manager = Woven
            .From("public class Subject(int n = 0) { string _text = n.ToString(); public string Show() => _text + n; }")
            .For("Subject", subject => subject.Field("n").Inject(5))
            .Verified();

        Assert.Equal("55", manager.New("Subject").Show());
    }

    private static string Source(string type, string members) =>
        $"public class Subject {{ {type} _f; static void Keep(object value) {{ }}\n{members}\n}}\n{Types}";
}
