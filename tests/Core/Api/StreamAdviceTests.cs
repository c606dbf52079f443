namespace Plastic.Tests.Api;

public class StreamAdviceTests
{
    private const string Source = """
        public class Subject
        {
            public List<string> Log;
            public Func<string> Ambient = () => "";
            public IEnumerable<int> Plain(int count, bool fail)
            {
                try { for (var i = 1; i <= count; i++) { Log.Add("make" + Ambient()); yield return i; } if (fail) throw new FormatException(); }
                finally { Log.Add("finally"); }
            }
            public async IAsyncEnumerable<int> Async(int count, bool fail, [System.Runtime.CompilerServices.EnumeratorCancellation] CancellationToken token = default)
            {
                using var items = Inner(count, fail).GetEnumerator();
                while (true) { await Task.Yield(); token.ThrowIfCancellationRequested(); if (!items.MoveNext()) break; yield return items.Current; }
            }
            IEnumerable<int> Inner(int count, bool fail)
            {
                try { for (var i = 1; i <= count; i++) { Log.Add("make" + Ambient()); yield return i; } if (fail) throw new FormatException(); }
                finally { Log.Add("finally"); }
            }
            public IEnumerable<T> Nothing<T>() => null;
        }
        """;

    private readonly List<string> _log = [];
    private readonly AsyncLocal<string> _ambient = new();

    public static TheoryData<bool> Kinds => [false, true];

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Advice_surrounds_each_enumeration_and_sees_each_item(bool isAsync)
    {
        var items = Stream(isAsync, Logging, count: 2);
        Assert.Empty(_log);

        await Take(items);
        await Take(items, most: 1);

        Assert.Equal(
            "begin 2,make,saw 1,got 1,make,saw 2,got 2,finally,end,begin 2,make,saw 1,got 1,finally,end",
            string.Join(',', _log)
        );
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task An_exception_reaches_the_advice_and_then_the_caller(bool isAsync)
    {
        await Assert.ThrowsAsync<FormatException>(() => Take(Stream(isAsync, Logging, count: 0, fail: true)));

        Assert.Equal(["begin 0", "finally", "FormatException", "end"], _log);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Advice_may_wait_retry_and_swallow(bool isAsync)
    {
        async ValueTask Twice(IStreamInvocation call)
        {
            for (var attempt = 0; attempt < 2; attempt++)
            {
                await Task.Delay(1);
                await Assert.ThrowsAsync<FormatException>(async () => await call.ProceedAsync());
            }
        }

        await Take(Stream(isAsync, Twice, count: 1, fail: true));

        Assert.Equal(["make", "got 1", "finally", "make", "got 1", "finally"], _log);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Advice_that_does_not_proceed_gives_no_items(bool isAsync)
    {
        await Take(Stream(isAsync, _ => default, count: 2));

        Assert.Empty(_log);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task What_advice_sets_in_its_context_reaches_the_method_and_not_the_caller(bool isAsync)
    {
        ValueTask Setting(IStreamInvocation call)
        {
            _ambient.Value = " inside";
            return call.ProceedAsync();
        }

        await Take(Stream(isAsync, Setting, count: 2));

        Assert.Equal(["make inside", "got 1", "make inside", "got 2", "finally"], _log);
    }

    [Fact]
    public async Task The_callers_token_cancels_the_method()
    {
        using var source = new CancellationTokenSource();
        var stream = (IAsyncEnumerable<int>)Stream(isAsync: true, Logging, count: 5);
        await using var items = stream.GetAsyncEnumerator(source.Token);
        await items.MoveNextAsync();

        await source.CancelAsync();

        var error = await Assert.ThrowsAsync<OperationCanceledException>(async () => await items.MoveNextAsync());
        Assert.Equal(source.Token, error.CancellationToken);
        Assert.Equal(["finally", "OperationCanceledException", "end"], _log[^3..]);
    }

    [Fact]
    public async Task Changing_an_argument_is_an_error()
    {
        ValueTask Changing(IStreamInvocation call)
        {
            call[0] = 5;
            return call.ProceedAsync();
        }

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            Take(Stream(isAsync: false, Changing, count: 1))
        );

        Assert.Contains("Change them in advice from AddAdvice", error.Message);
    }

    [Fact]
    public void An_observer_surrounds_the_work_of_iterators_and_of_other_methods()
    {
        const string Methods = """
            public class Subject
            {
                public IEnumerable<int> Eager(Action work, ReadOnlySpan<char> text) { work(); return [1]; }
                public IEnumerable<int> Lazy(Action work) { work(); yield return 1; }
                public int Go(Action work) => Eager(work, "").Sum() + Lazy(work).Sum();
            }
            """;
        Action<Exception> Begin(IMethodCall call)
        {
            _log.Add($"begin {call.GetArguments()[^1]}");
            return _ => _log.Add("end");
        }

        var subject = Woven.Subject(Methods, type =>
            Array.ForEach(["Eager", "Lazy"], name => type.Method(name).AddObserver(Begin))
        );
        subject.Go((Action)(() => _log.Add("work")));

        Assert.Equal(["begin System.ReadOnlySpan<char>", "work", "end", "begin System.Action", "work", "end"], _log);
    }

    [Fact]
    public void A_null_stream_stays_null() =>
        Assert.Null(Woven.Subject(Source, type => type.Method("Nothing").AddStreamAdvice(Logging)).Nothing<string>());

    [Fact]
    public void Another_return_type_is_refused()
    {
        var error = Assert.Throws<TransformationException>(() =>
            Woven.Subject("public class Subject { public int[] Go() => []; }", type =>
                type.Method("Go").AddStreamAdvice(Logging)
            )
        );

        Assert.Equal("PLA015", error.Problems[0].Code);
        Assert.Contains("ReturnsStream", error.Problems[0].Remedy);
    }

    private async ValueTask Logging(IStreamInvocation call)
    {
        _log.Add($"begin {call[0]}");
        try
        {
            await call.ProceedAsync(item => _log.Add($"saw {item}"));
        }
        catch (Exception e)
        {
            _log.Add(e.GetType().Name);
            throw;
        }
        finally
        {
            _log.Add("end");
        }
    }

    private object Stream(bool isAsync, Func<IStreamInvocation, ValueTask> advice, int count, bool fail = false)
    {
        var subject = Woven.Subject(Source, type => type.Method(isAsync ? "Async" : "Plain").AddStreamAdvice(advice));
        subject.Log = _log;
        subject.Ambient = (Func<string>)(() => _ambient.Value);
        return isAsync ? subject.Async(count, fail) : subject.Plain(count, fail);
    }

    private async Task Take(object stream, int most = int.MaxValue)
    {
        if (stream is IAsyncEnumerable<int> later)
        {
            await foreach (var item in later.Take(most))
            {
                _log.Add($"got {item}{_ambient.Value}");
            }

            return;
        }

        foreach (var item in ((IEnumerable<int>)stream).Take(most))
        {
            _log.Add($"got {item}{_ambient.Value}");
        }
    }
}
