using Moq;

namespace Plastic.Tests.Api;

public class AdviceTests
{
    private const string Source = """
        public delegate int Refs(ref int a, out string b, in int c);
        public class Subject
        {
            public int Calls; int[] _cells = [7];
            [Mark("add")] public int Add(int a, int b) { Calls++; return a + b; }
            public int Fact(int n) => n <= 1 ? 1 : n * Fact(n - 1);
            public static string Shout(string s) => s + "!";
            public T Echo<T>(T value) => value;
            [Throws(typeof(FormatException))] public int Parse(string s) => s == "bug" ? throw new OverflowException() : int.Parse(s);
            public int Refs(ref int a, out string b, in int c) { a += c; b = "set"; return a; }
            public string CallRefs() { int a = 1, c = 2; var b = "before"; var r = Refs(ref a, out b, in c); return $"{r} {a} {b} {c}"; }
            public int Length(ReadOnlySpan<char> text) => text.Length;
            public int CallLength() => Length("abc");
            public ref int Cell() => ref _cells[0];
            public int CallCell() => Cell();
            [Throws(typeof(TimeoutException))] public async Task<int> Fetch(int n) { await Task.Yield(); return ++Calls < 3 ? throw new TimeoutException() : n; }
            public ValueTask<int> Ready(int n) => new(n);
            public Task Nothing() => Task.CompletedTask;
        }
        """;

    [Fact]
    public void The_first_advice_added_is_outermost_and_sees_recursive_calls()
    {
        var log = new List<string>();
        var subject = Woven.Subject(Source, plasticClass =>
            Array.ForEach(["a", "b"], tag =>
                plasticClass.Method("Fact").AddAdvice(call => log.Add($"{tag}{call[0]}={call.Proceed().ReturnValue}"))
            )
        );

        Assert.Equal(2, subject.Fact(2));
        Assert.Equal(["b1=1", "a1=1", "b2=2", "a2=2"], log);
    }

    [Fact]
    public void Advice_may_proceed_never_twice_or_later()
    {
        IMethodInvocation kept = null;
        var never = Advise("Add", call => kept = call);
        var twice = Advise("Add", call => call.Proceed().Proceed());

        Assert.Equal<object>([0, 0, 3, 2], [never.Add(1, 2), never.Calls, twice.Add(1, 2), twice.Calls]);
        Assert.Equal<object>([3, 1], [kept.Proceed().ReturnValue, never.Calls]);
    }

    [Fact]
    public void Advice_sees_the_call_and_changes_it_typed_or_as_objects()
    {
        IMethodInvocation seen = null;
        var subject = Advise("Add", call =>
        {
            call.SetParameter(0, call.GetParameter<int>(0) * 10);
            call[1] = (int)call.GetParameter<IComparable>(1) * 100;
            (seen = call).SetReturnValue<object>(call.Proceed().GetReturnValue<int>() + 1);
        });

        Assert.Equal(211, subject.Add(1, 2));
        Assert.Equal<object>(
            [subject, subject.GetType(), "Add", 2, "add"],
            [
                seen.Instance,
                seen.InstanceContext.InstanceType,
                seen.Method.Name,
                seen.ParameterCount,
                seen.GetAttribute<MarkAttribute>().Text,
            ]
        );
    }

    [Fact]
    public void Static_and_generic_methods_are_advised_with_their_own_types()
    {
        var log = new List<string>();
        object subject = Woven.Subject(Source, plasticClass =>
            Array.ForEach(["Shout", "Echo"], name =>
                plasticClass
                    .Method(name)
                    .AddAdvice(call =>
                        log.Add(
                            $"{call.Instance} {call.InstanceContext.InstanceType} {call.Method.ReturnType.Name} {call.Proceed().ReturnValue}"
                        )
                    )
            )
        );

        subject.GetType().GetMethod("Shout").Invoke(null, ["a"]);
        ((dynamic)subject).Echo(1);
        ((dynamic)subject).Echo("b");

        Assert.Equal([" Subject String a!", "Subject Subject Int32 1", "Subject Subject String b"], log);
    }

    [Fact]
    public void A_wrong_index_or_type_names_the_method_and_both_types()
    {
        IMethodInvocation call = null;
        Advise("Add", invocation => call = invocation).Add(1, 2);

        Assert.StartsWith(
            "Subject.Add(int, int) has no parameter 2",
            Assert.Throws<ArgumentOutOfRangeException>(() => call[2]).Message
        );
        Assert.StartsWith(
            "Subject.Add(int, int) has no parameter -1",
            Assert.Throws<ArgumentOutOfRangeException>(() => call.GetParameter<int>(-1)).Message
        );
        Assert.Equal(
            "Parameter 0 of Subject.Add(int, int) is int, and cannot take long.",
            Assert.Throws<ArgumentException>(() => call.SetParameter(0, 1L)).Message
        );
        Assert.Equal(
            "Parameter 1 of Subject.Add(int, int) is int, and cannot be read as string.",
            Assert.Throws<ArgumentException>(() => call.GetParameter<string>(1)).Message
        );
        Assert.Equal(
            "The result of Subject.Add(int, int) is int, and cannot take null.",
            Assert.Throws<ArgumentException>(() => call.ReturnValue = null).Message
        );
    }

    [Fact]
    public void Typed_accessors_work_on_a_mock()
    {
        var call = new Mock<IMethodCall>();
        call.Setup(mock => mock[0]).Returns(4);

        call.Object.SetReturnValue(call.Object.GetParameter<int>(0) + 1);

        call.VerifySet(mock => mock.ReturnValue = 5);
    }

    [Fact]
    public void A_declared_exception_is_held_and_any_other_passes_through()
    {
        var held = new List<bool>();
        var subject = Woven.Subject(Source, plasticClass => plasticClass
                .Method("Parse")
                .AddAdvice(call =>
                {
                    held.Add(call.Proceed().GetCheckedException<FormatException>() is not null);
                    switch (call[0])
                    {
                        case "result":
                            call.ReturnValue = -1;
                            break;
                        case "retry":
                            call[0] = "5";
                            call.Proceed();
                            break;
                        case "1":
                            call.SetCheckedException(new FormatException("set"));
                            break;
                    }
                })
                .AddAdvice(call => call.Proceed()));

        Assert.Equal<object>([-1, 5], [subject.Parse("result"), subject.Parse("retry")]);
        Assert.Contains("Number.Throw", Assert.Throws<FormatException>(() => subject.Parse("x")).StackTrace);
        Assert.Equal("set", Assert.Throws<FormatException>(() => subject.Parse("1")).Message);
        Assert.Throws<OverflowException>(() => subject.Parse("bug"));
        Assert.Equal([true, true, true, false], held);
    }

    [Fact]
    public void Advice_writes_through_ref_and_out_arguments_but_not_in()
    {
        Assert.Equal(
            "30 30 later 2",
            Advise("Refs", call =>
                {
                    (call[0], call[2]) = (10, 20);
                    call.Proceed().SetParameter(1, "later");
                })
                .CallRefs()
        );
        Assert.Equal("0 1  2", Advise("Refs", _ => { }).CallRefs());
    }

    [Fact]
    public void Values_on_the_stack_cannot_be_objects_or_outlive_the_call()
    {
        IMethodInvocation kept = null;
        Advise("Refs", call => kept = call).CallRefs();

        Assert.Contains("out of scope", Assert.Throws<InvalidOperationException>(kept.Proceed).Message);
        Assert.Contains("out of scope", Assert.Throws<InvalidOperationException>(() => kept[0]).Message);
        Assert.Contains(
            "is System.ReadOnlySpan<char>, which cannot be an object",
            Assert.Throws<InvalidOperationException>(() => Advise("Length", call => _ = call[0]).CallLength()).Message
        );
        Assert.Contains(
            "is ref int, which cannot be an object",
            Assert
                .Throws<InvalidOperationException>(() =>
                    Advise("Cell", call => _ = call.Proceed().ReturnValue).CallCell()
                )
                .Message
        );
        Assert.Contains(
            "did not proceed",
            Assert.Throws<InvalidOperationException>(() => Advise("Cell", _ => { }).CallCell()).Message
        );
        Assert.Equal(7, Advise("Cell", call => Assert.Equal(7, call.Proceed().GetReturnValue<int>())).CallCell());
    }

    [Fact]
    public async Task Async_advice_retries_after_awaiting_and_mixes_with_plain_advice()
    {
        var log = new List<string>();
        var subject = Woven.Subject(Source, plasticClass => plasticClass
                .Method("Fetch")
                .AddAdvice(call => log.Add("outer " + (call.Proceed().ReturnValue is Task<int>)))
                .AddAsyncAdvice(async call =>
                {
                    do
                    {
                        await Task.Delay(1);
                        call[0] = call.GetParameter<int>(0) + 1;
                        await call.ProceedAsync();
                    } while (call.DidThrowCheckedException);
                    call.ReturnValue = call.GetReturnValue<int>() * 2;
                })
                .AddAdvice(call => log.Add("inner " + call.Proceed()[0])));

        Assert.Equal(6, await subject.Fetch(0));
        Assert.Equal(["inner 1", "inner 2", "inner 3", "outer True"], log.Order());
    }

    [Fact]
    public async Task Async_advice_that_does_not_proceed_gives_the_default_and_its_own_failure_is_in_the_task()
    {
        var subject = Woven.Subject(Source, plasticClass =>
        {
            plasticClass.Method("Ready").AddAsyncAdvice(_ => default);
            plasticClass.Method("Fetch").AddAsyncAdvice(call => call.ProceedAsync());
            plasticClass
                .Method("Nothing")
                .AddAsyncAdvice(call => ValueTask.FromException(new FormatException($"{call.ReturnValue is null}")));
            Assert.Contains(
                "Async advice needs a Task",
                Assert
                    .Throws<InvalidOperationException>(() => plasticClass.Method("Add").AddAsyncAdvice(_ => default))
                    .Message
            );
            Assert.Contains(
                "async void",
                Assert
                    .Throws<ArgumentException>(() =>
                        plasticClass.Method("Add").AddAdvice(async _ => await Task.Yield())
                    )
                    .Message
            );
        });
        Task failing = subject.Nothing();

        Assert.Equal(0, await subject.Ready(4));
        Assert.Equal("True", (await Assert.ThrowsAsync<FormatException>(() => failing)).Message);
        await Assert.ThrowsAsync<TimeoutException>(() => (Task)subject.Fetch(1));
    }

    private static dynamic Advise(string method, Action<IMethodInvocation> advice) =>
        Woven.Subject(Source, plasticClass => plasticClass.Method(method).AddAdvice(advice));
}
