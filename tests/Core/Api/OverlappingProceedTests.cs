namespace Plastic.Tests.Api;

/// <summary>Async advice may proceed again while the method is still running. A try counts until a later one succeeds.</summary>
public class OverlappingProceedTests
{
    private const string Source = """
        public class Subject
        {
            public Task<int> OfTask(Func<Task<int>> make) => make();
            public ValueTask<int> OfValueTask(Func<Task<int>> make) => new(make());
            [Throws(typeof(TimeoutException))] public Task<int> Declaring(Func<Task<int>> make) => make();
        }
        """;

    private static readonly string[] Methods = ["OfTask", "OfValueTask", "Declaring"];

    /// <param name="endings">The tries that end, in order. Try n gives n, unless a minus sign makes it fail.</param>
    /// <param name="expected">The call's result.</param>
    [Theory]
    [InlineData(new[] { 1 }, 1)]
    [InlineData(new[] { 2 }, 2)]
    [InlineData(new[] { 3 }, 3)]
    [InlineData(new[] { 1, 2, 3 }, 3)]
    [InlineData(new[] { 3, 2, 1 }, 3)]
    [InlineData(new[] { 2, 1 }, 2)]
    [InlineData(new[] { -3, 1 }, 1)]
    [InlineData(new[] { 2, -1 }, 2)]
    public async Task The_advice_and_the_caller_see_the_latest_try_that_succeeded(int[] endings, int expected)
    {
        var seen = 0;
        var subject = Advised(async call =>
        {
            List<Task> tries =
            [
                call.ProceedAsync().AsTask(),
                call.ProceedAsync().AsTask(),
                call.ProceedAsync().AsTask(),
            ];
            await Task.WhenAny(Task.WhenAll(endings.Select(ending => tries[Math.Abs(ending) - 1])))
                .ConfigureAwait(false);
            seen = call.GetReturnValue<int>();
        });

        foreach (var method in Methods)
        {
            TaskCompletionSource<int>[] sources = [new(), new(), new()];
            var task = Call(subject, method, [.. sources.Select(source => source.Task)]);
            foreach (var ending in endings)
            {
                End(sources[Math.Abs(ending) - 1], ending);
            }

            Assert.Equal((expected, expected), (await task, seen));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_declared_failure_of_an_abandoned_try_reaches_only_the_advice(bool retryIsPending)
    {
        var subject = Advised(async call =>
        {
            var abandoned = call.ProceedAsync().AsTask();
            await call.ProceedAsync().ConfigureAwait(false);
            await Assert.ThrowsAsync<TimeoutException>(() => abandoned).ConfigureAwait(false);
        });
        var slow = new TaskCompletionSource<int>();
        var retry = new TaskCompletionSource<int>();

        var task = Call(subject, "Declaring", [slow.Task, retryIsPending ? retry.Task : Task.FromResult(2)]);
        retry.SetResult(2);
        slow.SetException(new TimeoutException());

        Assert.Equal(2, await task);
    }

    [Fact]
    public async Task A_success_clears_an_exception_that_was_set_while_it_was_pending()
    {
        var subject = Advised(async call =>
        {
            var running = call.ProceedAsync().AsTask();
            call.SetCheckedException(new TimeoutException());
            await running.ConfigureAwait(false);
        });
        foreach (var method in Methods)
        {
            var source = new TaskCompletionSource<int>();
            var task = Call(subject, method, [source.Task]);
            source.SetResult(1);

            Assert.Equal(1, await task);
        }
    }

    [Fact]
    public async Task An_exception_that_is_set_after_a_success_stays()
    {
        var subject = Advised(async call =>
        {
            await call.ProceedAsync().ConfigureAwait(false);
            call.SetCheckedException(new TimeoutException());
        });
        foreach (var method in Methods)
        {
            var source = new TaskCompletionSource<int>();
            var task = Call(subject, method, [source.Task]);
            source.SetResult(1);

            await Assert.ThrowsAsync<TimeoutException>(() => task);
        }
    }

    [Fact]
    public void A_null_task_leaves_the_result_as_it_was()
    {
        object seen = null;
        var subject = Advised(async call =>
        {
            call.ReturnValue = 7;
            await call.ProceedAsync();
            seen = call.ReturnValue;
        });

        Assert.Null(Call(subject, "OfTask", [null]));
        Assert.Equal(7, seen);
    }

    [Fact]
    public async Task A_try_that_was_left_behind_does_not_touch_a_later_call()
    {
        var subject = Advised(async call =>
            await Task.WhenAny(call.ProceedAsync().AsTask(), call.ProceedAsync().AsTask()).ConfigureAwait(false)
        );
        foreach (var method in Methods)
        {
            var abandoned = new TaskCompletionSource<int>();
            var winner = new TaskCompletionSource<int>();
            Assert.Equal(2, await Call(subject, method, [abandoned.Task, Task.FromResult(2)]));

            var later = Call(subject, method, [winner.Task, new TaskCompletionSource<int>().Task]);
            abandoned.SetResult(1);
            Assert.False(later.IsCompleted);
            winner.SetResult(3);

            Assert.Equal(3, await later);
        }
    }

    private static void End(TaskCompletionSource<int> source, int ending)
    {
        // On a thread without a synchronization context, the task's continuations run before this returns.
        var thread = new Thread(() =>
        {
            if (ending < 0)
            {
                source.SetException(new FormatException());
            }
            else
            {
                source.SetResult(ending);
            }
        });
        thread.Start();
        thread.Join();
    }

    private static object Advised(Func<IAsyncMethodInvocation, ValueTask> advice) =>
        Woven.Subject(Source, type => type.Methods.ToList().ForEach(method => method.AddAsyncAdvice(advice)));

    private static Task<int> Call(object subject, string method, Task<int>[] tries)
    {
        Func<Task<int>> next = new Queue<Task<int>>(tries).Dequeue;
        var returned = subject.GetType().GetMethod(method).Invoke(subject, [next]);
        return returned is ValueTask<int> valued ? valued.AsTask() : (Task<int>)returned;
    }
}
