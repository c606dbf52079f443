using System.Threading.Tasks.Sources;

namespace Plastic.Tests.Api;

public class AsyncOutcomeTests
{
    private const string Source = """
        public class Subject
        {
            public Task OfTask(Func<Task<int>> make) => make();
            public Task<int> OfValuedTask(Func<Task<int>> make) => make();
            public ValueTask OfValueTask(Func<Task<int>> make) => new(make());
            public ValueTask<int> OfValuedValueTask(Func<Task<int>> make) => new(make());
        }
        """;

    private static readonly string[] Methods = ["OfTask", "OfValuedTask", "OfValueTask", "OfValuedValueTask"];
    private static readonly CancellationToken Token = new(canceled: true);

    private static readonly Dictionary<string, Action<TaskCompletionSource<int>>> Endings = new()
    {
        ["result"] = source => source.SetResult(5000),
        ["cancelled"] = source => source.SetCanceled(new CancellationToken(canceled: true)),
        ["faulted by a cancellation"] = source => source.SetException(new OperationCanceledException(Token)),
        ["one exception"] = source => source.SetException(new FormatException()),
        ["two exceptions"] = source => source.SetException([new FormatException(), new IOException()]),
    };

    private readonly AsyncLocal<string> _user = new();
    private readonly AsyncLocal<string> _culture = new();

    public static TheoryData<string> EndingNames => [.. Endings.Keys];

    [Fact]
    public async Task An_exception_that_advice_sets_just_as_it_is_seen_to_end_reaches_the_caller()
    {
        var subject = Woven.Subject(Source, plasticClass =>
            plasticClass.Method("OfValuedTask").AddAsyncAdvice(call => new ValueTask(new EndingWhenAsked(call), 0))
        );

        await Assert.ThrowsAsync<TimeoutException>(() => (Task<int>)subject.OfValuedTask(null));
    }

    [Theory]
    [MemberData(nameof(EndingNames))]
    public void A_complete_task_that_advice_leaves_alone_is_the_same_object(string ending)
    {
        var subject = Advised(async call => await call.ProceedAsync());
        var source = new TaskCompletionSource<int>();
        Endings[ending](source);

        Assert.All(Methods, method => Assert.Same(source.Task, Call(subject, method, () => source.Task)));
    }

    [Theory]
    [MemberData(nameof(EndingNames))]
    public async Task A_pending_task_ends_as_the_methods_own_does(string ending)
    {
        var subject = Advised(async call => await call.ProceedAsync());
        foreach (var method in Methods)
        {
            var source = new TaskCompletionSource<int>();
            var task = Call(subject, method, () => source.Task);
            Endings[ending](source);

            Assert.Equal(await Describe(source.Task), await Describe(task));
        }
    }

    [Fact]
    public async Task A_failure_that_passes_through_pending_advice_has_the_advice_in_its_trace()
    {
        var subject = Advised(PassingAdvice);
        foreach (var method in Methods)
        {
            var source = new TaskCompletionSource<int>();
            var task = Call(subject, method, () => source.Task);
            source.SetException(new FormatException());

            var thrown = await Assert.ThrowsAsync<FormatException>(() => task);
            Assert.Contains(nameof(PassingAdvice), thrown.StackTrace);
        }
    }

    [Fact]
    public void A_pending_task_that_advice_hands_on_is_the_same_object()
    {
        var subject = Advised(call => call.ProceedAsync());
        var pending = new TaskCompletionSource<int>().Task;

        Assert.All(Methods, method => Assert.Same(pending, Call(subject, method, () => pending)));
    }

    [Fact]
    public async Task The_exception_that_cancelled_an_async_method_is_kept()
    {
        var thrown = new OperationCanceledException("stop", Token);
        var gate = new TaskCompletionSource();
        var task = Call(Advised(async call => await call.ProceedAsync()), "OfValuedValueTask", async () =>
        {
            await gate.Task;
            throw thrown;
        });

        gate.SetResult();

        Assert.Same(thrown, await Record.ExceptionAsync(() => task));
        Assert.True(task.IsCanceled);
    }

    [Theory]
    [InlineData(false, false, "guest en")]
    [InlineData(false, true, "guest fr")]
    [InlineData(true, false, "guest en")]
    [InlineData(true, true, "guest en")]
    public void What_advice_sets_in_its_context_stays_there(bool adviceSets, bool methodSets, string expected)
    {
        ValueTask Plain(IAsyncMethodInvocation call)
        {
            _user.Value = adviceSets ? "system" : _user.Value;
            return call.ProceedAsync();
        }

        foreach (var subject in new[] { Advised(Plain), Advised(async call => await Plain(call)) })
        {
            _user.Value = "guest";
            _culture.Value = "en";

            Call(subject, "OfTask", () =>
            {
                _culture.Value = methodSets ? "fr" : _culture.Value;
                return Task.FromResult(0);
            });

            Assert.Equal(expected, $"{_user.Value} {_culture.Value}");
        }
    }

    [Fact]
    public void When_both_throw_at_once_the_caller_gets_the_methods_context_and_not_the_advices()
    {
        var subject = Advised(call =>
        {
            _ = call.ProceedAsync().AsTask().Exception;
            _user.Value = "system";
            throw new TimeoutException();
        });
        Func<Task<int>> failing = () =>
        {
            _culture.Value = "fr";
            throw new FormatException();
        };
        _user.Value = "guest";
        _culture.Value = "en";

        Assert.Throws<TimeoutException>(() => (object)((dynamic)subject).OfTask(failing));

        Assert.Equal("guest fr", $"{_user.Value} {_culture.Value}");
    }

    [Fact]
    public async Task Plastics_own_code_never_posts_to_the_callers_context()
    {
        var subject = Advised(async call => await call.ProceedAsync().ConfigureAwait(false));
        var context = new CountingContext();
        var source = new TaskCompletionSource<int>();
        var outer = SynchronizationContext.Current;

        SynchronizationContext.SetSynchronizationContext(context);
        var tasks = Array.ConvertAll(Methods, method => Call(subject, method, () => source.Task));
        SynchronizationContext.SetSynchronizationContext(outer);
        source.SetResult(1);
        await Task.WhenAll(tasks);

        Assert.Equal(0, context.Posts);
    }

    private static async ValueTask PassingAdvice(IAsyncMethodInvocation call) => await call.ProceedAsync();

    private static object Advised(Func<IAsyncMethodInvocation, ValueTask> advice) =>
        Woven.Subject(Source, type => type.Methods.ToList().ForEach(method => method.AddAsyncAdvice(advice)));

    private static Task Call(object subject, string method, Func<Task<int>> make) =>
        subject.GetType().GetMethod(method).Invoke(subject, [make]) switch
        {
            ValueTask plain => plain.AsTask(),
            ValueTask<int> valued => valued.AsTask(),
            var task => (Task)task,
        };

    private static async Task<string> Describe(Task task)
    {
        var thrown = await Record.ExceptionAsync(() => task);
        var isCancelled = (thrown as OperationCanceledException)?.CancellationToken.IsCancellationRequested;
        return $"{task.Status} {thrown?.GetType().Name} {isCancelled} {task.Exception?.InnerExceptions.Count}";
    }

    private sealed class CountingContext : SynchronizationContext
    {
        public int Posts { get; private set; }

        public override void Post(SendOrPostCallback d, object state)
        {
            Posts++;
            base.Post(d, state);
        }
    }

    /// <summary>Stands for advice that ends on another thread in the moment before Plastic looks at its task.</summary>
    private sealed class EndingWhenAsked(IMethodCall call) : IValueTaskSource
    {
        public ValueTaskSourceStatus GetStatus(short token)
        {
            call.SetCheckedException(new TimeoutException());
            return ValueTaskSourceStatus.Succeeded;
        }

        public void GetResult(short token) { }

        public void OnCompleted(
            Action<object> next,
            object state,
            short token,
            ValueTaskSourceOnCompletedFlags flags
        ) => next(state);
    }
}
