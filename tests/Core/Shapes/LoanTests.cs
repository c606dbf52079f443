namespace Plastic.Tests.Shapes;

/// <summary>Fields that are passed by ref to a library which is not woven, and so cannot be edited.</summary>
public class LoanTests
{
    private static readonly Lazy<string> Library = new(() =>
        Fixture.Compile(
            """
            public class Observable
            {
                public event Action Changed;
                protected virtual void Raise() => Changed?.Invoke();
                protected void Set<T>(ref T field, T value) { if (Equals(field, value)) return; field = value; Raise(); }
            }
            public static class Shared
            {
                static readonly object Gate = new();
                static readonly SemaphoreSlim Turn = new(1);
                static void Log() { lock (Gate) { } }
                public static void Locked(ref int n) { lock (Gate) n++; }
                public static void InTurn(ref int n) { Turn.Wait(); try { n++; } finally { Turn.Release(); } }
                public static void PassOn(ref int n) => Locked(ref n);
                public static void Poll(in int n) { while (n == 0) Log(); }
                public static void Sleep(ref int n) { Thread.Sleep(1); n++; }
                public static void Fetch(out int n) { lock (Gate) n = 1; }
                static int s_flag;
                public static void Spin(ref int n) { while (Interlocked.CompareExchange(ref s_flag, 1, 0) != 0) { } n++; Volatile.Write(ref s_flag, 0); }
                public static void Linger(out int n) { n = 1; Thread.Sleep(1); }
                public static void Shake(ref int n) { for (var i = 0; i < 9; i++) { if (n == 2) { n = 3; return; } Thread.Sleep(1); } }
                public static void Counted(ref int n) { Interlocked.Increment(ref s_flag); n++; }
                public static int Bounded(in int n) { var sum = 0; foreach (var x in new[] { 1, 2 }) { if (n == 0) break; sum += x; } return sum; }
                public static void Logged(ref int n) { Log(); n++; }
                public static void After(ref int n) { int one; lock (Gate) one = 1; n += one; }
                public static int Sum(in int n) { var sum = 0; for (var i = 0; i < n + 2; i++) sum += n; return sum; }
            }
            """,
            "Library"
        )
    );

    [Theory]
    [InlineData("Observable", "PLA105")]
    [InlineData("Local", "")]
    public void A_view_models_listener_sees_the_new_value_and_the_conduit_one_write(string baseClass, string warning)
    {
        var log = new List<string>();
        var manager = Weave(ViewModel(baseClass), new OutsideConduit(log.Add));
        var model = manager.New("Subject");
        string heard = null;
        model.Changed += (Action)(() => heard = model.Name);

        model.Name = "new";
        model.Name = "new";

        Assert.Equal("new", heard);
        Assert.Single(log, "write");
        Assert.Equal(warning, string.Concat(manager.Warnings.Select(found => found.Code)));
    }

    [Fact]
    public void The_warning_names_the_field_the_helper_and_the_call()
    {
        var warning = Assert.Single(Weave(ViewModel("Observable"), new OutsideConduit()).Warnings);

        Assert.Equal(("Subject", "_f"), (warning.ClassName, warning.Member));
        Assert.Contains("Observable.Set, in Subject.set_Name (Fixture.cs:1)", warning.Cause);
    }

    [Theory]
    [InlineData("Observable")]
    [InlineData("Local")]
    public void A_value_per_thread_never_shows_on_another_thread(string baseClass)
    {
        using var values = new ThreadLocal<object>();
        var model = Weave(ViewModel(baseClass), new PerThread(values)).New("Subject");
        var seenElsewhere = "nothing yet";
        model.Changed += (Action)(
            () =>
            {
                var other = new Thread(() => seenElsewhere = model.Name);
                other.Start();
                other.Join();
            }
        );

        model.Name = "mine";

        Assert.Null(seenElsewhere);
        Assert.Equal("mine", model.Name);
    }

    [Fact]
    public void A_conduit_that_throws_ends_the_loan()
    {
        var fails = true;
        var conduit = new OutsideConduit(access =>
        {
            if (fails && access == "write")
            {
                throw new FormatException();
            }
        });
        var model = Weave(ViewModel("Observable"), conduit).New("Subject");

        Assert.Throws<FormatException>(() => model.Name = "refused");
        fails = false;

        Assert.Null(model.Name);
    }

    [Theory]
    [InlineData("Locked(ref _f)", "Shared.Locked, which uses it under a lock")]
    [InlineData("InTurn(ref _f)", "Shared.InTurn, which uses it under a lock")]
    [InlineData("PassOn(ref _f)", "Shared.Locked, which uses it under a lock")]
    [InlineData("Poll(in _f)", "Shared.Poll, which polls it")]
    [InlineData("Sleep(ref _f)", "Shared.Sleep, which reads it after waiting")]
    [InlineData("Spin(ref _f)", "Shared.Spin, which uses it under a lock")]
    [InlineData("Linger(out _f)", "Shared.Linger, which writes it and then waits")]
    [InlineData("Shake(ref _f)", "Shared.Shake, which polls it")]
    public void A_library_method_that_shares_the_address_between_threads_is_refused(string call, string cause)
    {
        var source = $"public class Subject {{ int _f; public void Go() => Shared.{call}; }}";

        var error = Assert.Throws<TransformationException>(() => Weave(source, new OutsideConduit()));

        Assert.Equal("PLA011", error.Problems[0].Code);
        Assert.Contains(cause, error.Problems[0].Cause);
        Assert.Contains("Subject.Go (Fixture.cs:1)", error.Problems[0].Cause);
    }

    [Theory]
    [InlineData("Counted(ref _f)", 1)]
    [InlineData("Bounded(in _f)", 0)]
    [InlineData("Logged(ref _f)", 1)]
    [InlineData("After(ref _f)", 1)]
    [InlineData("Sum(in _f)", 0)]
    public void A_lock_or_loop_that_is_not_around_the_address_is_no_reason_to_refuse(string call, int expected)
    {
        var source = $"public class Subject {{ int _f; public int Go() {{ Shared.{call}; return _f; }} }}";
        var manager = Weave(source, new OutsideConduit());

        Assert.Equal(expected, manager.New("Subject").Go());
        Assert.Empty(manager.Warnings);
    }

    [Fact]
    public void A_library_method_that_writes_an_out_argument_under_a_lock_works_with_a_warning()
    {
        var manager = Weave(
            "public class Subject { int _f; public int Go() { Shared.Fetch(out _f); return _f; } }",
            new OutsideConduit()
        );

        Assert.Equal(1, manager.New("Subject").Go());
        Assert.Contains("writes it under a lock", Assert.Single(manager.Warnings).Cause);
    }

    [Fact]
    public void Advice_on_a_helper_sees_the_field_as_the_helper_left_it()
    {
        const string Source = """
            public class Subject { int _f; public int F => _f; public void Go() => Add(ref _f); static void Add(ref int n) => n++; }
            """;
        dynamic subject = null;
        object seen = null;
        subject = Woven.Subject(Source, type =>
        {
            type.Field("_f").SetConduit(new OutsideConduit());
            type.Method("Add").AddAdvice(call => seen = call.Proceed() is null ? null : subject.F);
        });

        subject.Go();

        Assert.Equal(1, seen);
    }

    private static string ViewModel(string baseClass) =>
        $$"""
            public class Subject : {{baseClass}} { string _f; public string Name { get => _f; set => Set(ref _f, value); } }
            public class Local
            {
                public event Action Changed;
                protected void Set<T>(ref T field, T value) { if (Equals(field, value)) return; field = value; Changed?.Invoke(); }
            }
            """;

    private static PlasticManager Weave(string source, IFieldConduit<object> conduit) =>
        PlasticManager
            .CreateBuilder()
            .AddAssembly(Fixture.Compile(source, folder: FolderWithLibrary(), references: Library.Value))
            .For("Subject", type => type.Field("_f").SetConduit(conduit))
            .Verified();

    private static string FolderWithLibrary()
    {
        var folder = Fixture.NewFolder();
        File.Copy(Library.Value, Path.Combine(folder, "Library.dll"));
        return folder;
    }

    private sealed class PerThread(ThreadLocal<object> values) : IFieldConduit<object>
    {
        public object Get(object instance, IInstanceContext context) => values.Value;

        public void Set(object instance, IInstanceContext context, object value) => values.Value = value;
    }
}
