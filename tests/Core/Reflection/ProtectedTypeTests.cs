namespace Plastic.Tests.Reflection;

public class ProtectedTypeTests
{
    private const string Library = """
        public abstract class Parent
        {
            protected enum Mode { Off, On }
            protected struct Pair { public int A; }
            protected class Node { }
            protected internal struct Box<T> { public T Value; }
            protected abstract Mode Flip(Mode mode);
            protected abstract void Fill(ref Pair pair, in Mode mode, List<Node> nodes);
            protected abstract Task<Box<int>> Wrap(Pair? pair);
            public string Run()
            {
                var pair = new Pair();
                Fill(ref pair, Mode.On, [new Node()]);
                return $"{Flip(Mode.Off)} {pair.A} {Wrap(pair).Result.Value}";
            }
        }
        """;

    private const string Source = """
        public class Subject : Parent
        {
            Mode _last;
            protected override Mode Flip(Mode mode) { _last = mode; return _last == Mode.Off ? Mode.On : Mode.Off; }
            protected override void Fill(ref Pair pair, in Mode mode, List<Node> nodes) => pair.A = (int)mode + nodes.Count;
            protected override Task<Box<int>> Wrap(Pair? pair) => Task.FromResult(new Box<int> { Value = pair.Value.A });
        }
        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_override_with_protected_types_of_another_assembly_takes_advice(bool weaveBoth)
    {
        var folder = Fixture.NewFolder();
        var library = Fixture.Compile(Library, "ProtectedTypes", folder: folder);
        var builder = PlasticManager
            .CreateBuilder()
            .AddAssembly(Fixture.Compile(Source, folder: folder, references: library));
        if (weaveBoth)
        {
            builder.AddAssembly(library);
        }

        var seen = new List<string>();
        builder.For("Subject", plasticClass =>
        {
            plasticClass.Field("_last").SetConduit<object>(new OutsideConduit(_ => { }));
            plasticClass.Method("Wrap").AddAsyncAdvice(call => call.ProceedAsync());
            foreach (var method in plasticClass.Methods)
            {
                method.AddAdvice(call =>
                {
                    call[0] = call[0];
                    seen.Add(call.Proceed()[0].GetType().Name);
                });
            }
        });

        Assert.Equal("On 2 2", builder.Verified().New("Subject").Run());
        Assert.Equal(["Pair", "Mode", "Pair"], seen);
    }
}
