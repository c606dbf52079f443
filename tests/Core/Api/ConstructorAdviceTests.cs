namespace Plastic.Tests.Api;

public class ConstructorAdviceTests
{
    private const string Source = """
        public class Base(string name) { public string Name { get; } = name; }
        public class Subject : Base
        {
            readonly int _size;
            readonly List<string> _steps = ["initialiser"];
            [Mark("sized")] public Subject(int size) : base("base " + size) { _size = size >= 0 ? size : throw new FormatException(); _steps.Add("body"); }
            public Subject() : this(1) => _steps.Add("outer");
            public override string ToString() => $"{Name} {_size} {string.Join(',', _steps)}";
        }
        public record Pair<T>(T Left, ReadOnlyMemory<char> Right)
        {
            public Pair(ref T left, ReadOnlySpan<char> right) : this(left, right.ToArray()) => left = default;
        }
        public struct Run { public static string Go() { var n = 4; var pair = new Pair<int>(ref n, "ab"); return $"{pair with { Right = default }} {n}"; } }
        """;

    [Fact]
    public void Advice_reads_and_changes_the_arguments_and_runs_after()
    {
        var log = new List<string>();
        var type = Advised(call =>
        {
            log.Add($"{call.Method.Name}/{call.ParameterCount} {call.GetAttribute<MarkAttribute>()?.Text}");
            if (call.ParameterCount == 1)
            {
                call.SetParameter(0, call.GetParameter<int>(0) + 10);
            }

            log.Add(call.Proceed().Instance.ToString());
        });

        Activator.CreateInstance(type);

        Assert.Equal(
            [".ctor/0 ", ".ctor/1 sized", "base 11 11 initialiser,body", "base 11 11 initialiser,body,outer"],
            log
        );
    }

    [Fact]
    public void Advice_sees_the_constructors_exception()
    {
        Exception seen = null;
        var type = Woven
            .From(Source)
            .For("Subject", subject => subject.Constructors[0].AddObserver(_ => failure => seen = failure))
            .Verified()
            .Assemblies[0]
            .GetType("Subject");

        var thrown = Record.Exception(() => Activator.CreateInstance(type, -1));

        Assert.Same(Assert.IsType<FormatException>(seen), thrown.InnerException);
    }

    [Fact]
    public void Generic_records_and_by_ref_arguments_keep_working()
    {
        var calls = 0;
        var manager = Woven
            .From(Source)
            .For("Pair<T>", type =>
                type.Constructors.ToList()
                    .ForEach(found => found.AddAdvice(call => calls = call.Proceed().ParameterCount + calls))
            )
            .Verified();

        Assert.Equal(
            "Pair { Left = 4, Right =  } 0",
            manager.Assemblies[0].GetType("Run").GetMethod("Go").Invoke(null, null)
        );
        Assert.Equal(4, calls);
    }

    [Theory]
    [InlineData("instance", "uses the instance before")]
    [InlineData("skip", "has not run to its end")]
    [InlineData("swallow", "has not run to its end")]
    [InlineData("twice", "a second time")]
    public void Advice_that_misuses_the_construction_is_an_error(string misuse, string cause)
    {
        var type = Advised(call =>
        {
            switch (misuse)
            {
                case "instance":
                    GC.KeepAlive(call.Instance);
                    break;
                case "swallow":
                    call[0] = -1;
                    Assert.Throws<FormatException>(call.Proceed);
                    break;
                case "twice":
                    call.Proceed().Proceed();
                    break;
            }
        });

        var error = Record.Exception(() => Activator.CreateInstance(type, 1)).InnerException;

        Assert.StartsWith("PLA023: Subject..ctor(int)", Assert.IsType<InvalidOperationException>(error).Message);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void A_constructor_takes_no_other_change()
    {
        var error = Assert.Throws<TransformationException>(() =>
            Woven.Subject(Source, type => type.Constructors[0].InsertBefore(_ => { }))
        );

        Assert.Equal(
            ("PLA015", "A constructor takes only around advice."),
            (error.Problems[0].Code, error.Problems[0].Cause)
        );
    }

    private static Type Advised(Action<IMethodInvocation> advice) =>
        Woven
            .From(Source)
            .For("Subject", type => type.Constructors.ToList().ForEach(constructor => constructor.AddAdvice(advice)))
            .Verified()
            .Assemblies[0]
            .GetType("Subject");
}
