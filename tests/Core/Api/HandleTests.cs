using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

namespace Plastic.Tests.Api;

/// <summary>
/// Each theory runs on generated code and on reflection. A handle that is first taken after loading has no generated
/// code.
/// </summary>
public class HandleTests
{
    private const string Source = """
        public class Subject
        {
            const int Limit = 3;
            static readonly string Fixed = "fixed";
            static int _shared;
            readonly int _once = 1;
            volatile bool _flag;
            int? _maybe = 2;
            int _count;
            int _gone;
            Type _kind;
            unsafe int* _pointer;
            string Name { get; set; } = "name";

            int Add(int a, int b) => a + b;
            string Join(string a) => a + "!";
            string Join(string a, int? b) => a + b;
            static long Twice(long a) => 2 * a;
            void Move(ref int a, out string b, in long c, out int d) { b = "" + a + c; a++; d = 7; }
            ref readonly int Once() => ref _once;
            object Optional(object a = null) => a ?? "default";
            protected virtual string Who() => "base";
            int Length(ReadOnlySpan<char> text) => text.Length;
            [Throws(typeof(ArgumentException))]
            void Fail(ref int a, Exception e) { a++; throw e; }
            string Trace() => Environment.StackTrace;
        }
        public class Child : Subject { protected override string Who() => "child"; }
        public class Box<T> where T : IComparable<T>
        {
            T _value;
            T Swap(T value, out List<T> both) { both = [_value, value]; _value = value; return both[0]; }
        }
        public class Broken
        {
            static int _value;
            static Broken() => throw new FormatException();
            [Throws(typeof(Exception))]
            static void Go() { }
        }
        """;

    public static TheoryData<bool> Paths => [true, false];

    [Theory]
    [MemberData(nameof(Paths))]
    public void Fields_of_every_kind_are_read_and_written(bool generated)
    {
        var handles = new Handles(generated);
        var child = handles.New("Child");
        (string Field, object Before, object After)[] cases =
        [
            ("_shared", 0, 4),
            ("_once", 1, 5),
            ("_flag", false, true),
            ("_maybe", 2, null),
            ("_maybe", null, 6),
            ("_kind", null, typeof(int)),
            ("Name", "name", null),
        ];

        foreach (var (field, before, after) in cases)
        {
            Assert.Equal(before, handles.Field(field).Get(child));
            handles.Field(field).Set(child, after);
            Assert.Equal(after, handles.Raw(field).Get(child));
        }

        Assert.Equal<object>([4, 3], [handles.Field("_shared").Get(null), handles.Field("Limit").Get(null)]);
        Assert.IsType<Pointer>(handles.Field("_pointer").Get(child));
        Assert.Equal("fixed", handles.Field("Fixed").Get(null));
        Assert.Throws<FieldAccessException>(() => handles.Field("Fixed").Set(null, "other"));
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void A_conduit_outlives_its_removed_field(bool generated)
    {
        var handles = new Handles(generated, subject =>
            subject.Field("_gone").SetConduit(new OutsideConduit()).Remove()
        );
        var subject = handles.New("Subject");

        handles.Field("_gone").Set(subject, 8);

        Assert.Equal(8, handles.Field("_gone").Get(subject));
        Refused<InvalidOperationException>("_gone was removed", () => handles.Raw("_gone").Get(subject));
        Refused<InvalidOperationException>("_gone was removed", () => handles.Raw("_gone").Set(subject, 1));
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Only_the_raw_handle_writes_a_read_only_field(bool generated)
    {
        var handles = new Handles(generated, subject => subject.Field("_count").MakeReadOnly());
        var subject = handles.New("Subject");

        handles.Raw("_count").Set(subject, 2);

        Refused<InvalidOperationException>("is read-only", () => handles.Field("_count").Set(subject, 3));
        Assert.Equal(2, handles.Field("_count").Get(subject));
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Wrong_uses_are_refused_by_name(bool generated)
    {
        var handles = new Handles(generated);
        var subject = handles.New("Subject");
        var count = handles.Field("_count");
        var add = handles.Method("Add");

        Refused<ArgumentNullException>("Subject._count needs an instance", () => count.Get(null));
        Refused<ArgumentException>("needs an instance of its class, and was given string", () => count.Set("x", 1));
        Refused<ArgumentException>("is int, and cannot take null", () => count.Set(subject, null));
        Refused<ArgumentException>("is int, and cannot take short", () => count.Set(subject, (short)1));
        Refused<ArgumentException>("cannot take System.DayOfWeek", () => count.Set(subject, DayOfWeek.Monday));
        Refused<ArgumentNullException>("Add(int, int) needs an instance", () => add.Invoke(null, 1, 2));
        Refused<ArgumentException>("takes 2 arguments, and was given 3", () => add.Invoke(subject, 1, 2, 3));
        Refused<ArgumentException>("Parameter 1 of Subject.Add(int, int) is int", () => add.Invoke(subject, 1, null));
        Refused<InvalidOperationException>("passes a ref struct", () => handles.Method("Length").Invoke(subject, ""));
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Methods_of_every_kind_are_called(bool generated)
    {
        var handles = new Handles(generated, subject => subject.Method("Add").AddAdvice(call => call.ReturnValue = 9));
        var child = handles.New("Child");
        object[] moved = [1, null, 2L, null];

        Assert.Equal(9, handles.Method("Add").Invoke(child, 1, 2).ReturnValue);
        Assert.Equal("!", handles.Method("Join", parameters: 1).Invoke(child, null).ReturnValue);
        Assert.Equal("a1", handles.Method("Join", parameters: 2).Invoke(child, "a", 1).ReturnValue);
        Assert.Equal(4L, handles.Method("Twice").Invoke(null, 2L).ReturnValue);
        Assert.Equal(1, handles.Method("Once").Invoke(child).ReturnValue);
        Assert.Equal("default", handles.Method("Optional").Invoke(child, Type.Missing).ReturnValue);
        Assert.Equal("child", handles.Method("Who").Invoke(child).ReturnValue);
        Assert.Null(handles.Method("Move").Invoke(child, moved).ReturnValue);
        Assert.Equal([2, "12", 2L, 7], moved);
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Only_an_exception_that_the_method_declares_and_throws_is_held(bool generated)
    {
        var handles = new Handles(generated);
        var subject = handles.New("Subject");
        var fail = handles.Method("Fail");
        object[] arguments = [1, new ArgumentNullException(nameof(generated))];

        Assert.Same(arguments[1], fail.Invoke(subject, arguments).GetCheckedException<ArgumentException>());
        Assert.Null(fail.Invoke(subject, arguments, out var held));
        Assert.Equal([1, held], arguments);
        Assert.Throws<FormatException>(() => fail.Invoke(subject, 1, new FormatException()));
        Refused<ArgumentException>("takes 2 arguments", () => fail.Invoke(subject));
        Refused<ArgumentException>("needs an instance of its class", () => fail.Invoke("x", arguments));
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void A_failed_static_constructor_is_an_exception_of_the_call(bool generated)
    {
        var result = new Handles(generated, className: "Broken").Method("Go").Invoke(null);

        Assert.IsType<FormatException>(result.GetCheckedException<Exception>().GetBaseException());
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void One_handle_serves_each_closed_type_of_a_generic_class(bool generated)
    {
        var handles = new Handles(generated, className: "Box<T>");
        var value = handles.Field("_value");
        var swap = handles.Method("Swap");

        foreach (var (first, second) in new (object, object)[] { (1, 2), ("a", "b"), (3, 4) })
        {
            var box = Activator.CreateInstance(handles.Assembly.GetType("Box`1").MakeGenericType(first.GetType()));
            object[] arguments = [second, null];
            value.Set(box, first);

            Assert.Equal([first, second], [swap.Invoke(box, arguments).ReturnValue, value.Get(box)]);
            Assert.Equal([first, second], ((System.Collections.IList)arguments[1]).Cast<object>());
            Refused<ArgumentException>("cannot take double", () => value.Set(box, 1.5));
        }
    }

    [Theory]
    [MemberData(nameof(Paths))]
    public void Generated_code_leaves_no_frame_between_the_caller_and_the_member(bool generated)
    {
        var traces = new List<string>();
        var handles = new Handles(generated, subject => subject
                .Field("_count")
                .SetConduit<int>(
                    (_, _) =>
                    {
                        traces.Add(Environment.StackTrace);
                        return 0;
                    },
                    (_, _, _) => traces.Add(Environment.StackTrace)
                ));
        var subject = handles.New("Subject");
        var count = handles.Field("_count");

        traces.Add((string)handles.Method("Trace").Invoke(subject).ReturnValue);
        count.Set(subject, count.Get(subject));

        Assert.Equal(3, traces.Count);
        Assert.All(traces, trace =>
        {
            var inner = trace.Split(nameof(Generated_code_leaves_no_frame_between_the_caller_and_the_member) + "(")[0];
            Assert.Equal(generated, !inner.Contains("System.Reflection"));
            Assert.DoesNotMatch(@"\$Handle|Plastic\.Planning", inner);
        });
    }

    [Theory]
    [InlineData(true, TransformationOptions.None)]
    [InlineData(false, TransformationOptions.None)]
    [InlineData(true, TransformationOptions.Unloadable)]
    [InlineData(false, TransformationOptions.Unloadable)]
    public void A_handle_keeps_no_unloadable_assembly_alive(bool generated, TransformationOptions options)
    {
        var isOwnAssembly = options == TransformationOptions.Unloadable;
        var handles = new Handles(generated, className: isOwnAssembly ? "Subject" : "Box<T>", options: options);
        var kept = new List<object>();

        var assembly = isOwnAssembly ? UseAndDispose(handles, kept) : UseWithUnloadableArgument(handles, kept);
        for (var i = 0; i < 20 && assembly.IsAlive; i++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Assert.False(assembly.IsAlive);
        GC.KeepAlive(kept);
    }

    [Fact]
    public void Only_a_member_whose_handle_was_taken_gets_code_and_the_cache_knows_which()
    {
        var cache = Fixture.NewFolder();
        string[] Added(Action<IPlasticClass> take)
        {
            var manager = Woven.From(Source).UseCache(cache).For("Subject", take).Verified();
            var methods = manager.Assemblies[0].GetType("Subject").GetMethods(Woven.Declared);
            var added = methods.Where(method => method.Name.StartsWith('$')).ToList();
            Assert.Empty(manager.Plan);
            Assert.All(added, method => Assert.True(method is { IsPrivate: true, IsStatic: true }));
            return [.. added.Select(method => method.Name)];
        }

        Assert.Empty(Added(_ => { }));
        Assert.Equal(["$storage__count"], Added(subject => subject.Field("_count").GetHandle()));
        Assert.Equal(["$storage__flag"], Added(subject => subject.Field("_flag").GetRawHandle()));
        Assert.Equal(["$call_Add(int, int)int"], Added(subject => subject.Method("Add").GetHandle()));
    }

    [Theory]
    [InlineData(typeof(Newtonsoft.Json.JsonConvert))]
    [InlineData(typeof(NodaTime.Instant))]
    [InlineData(typeof(Markdig.Markdown))]
    public void The_code_of_every_handle_of_a_library_compiles(Type anchor)
    {
        var builder = PlasticManager.CreateBuilder().AddAssembly(anchor.Assembly.Location);

        var types = builder.AddTransformer(TakeAll).Verified().Assemblies[0].GetTypes();

        Assert.InRange(types.Count(type => type.Name.StartsWith("$Handle", StringComparison.Ordinal)), 1000, 10000);
    }

    private static void TakeAll(IPlasticClass plasticClass)
    {
        foreach (var field in plasticClass.AllFields.Concat(plasticClass.StaticFields))
        {
            field.GetHandle();
            field.GetRawHandle();
        }

        foreach (var method in plasticClass.Methods.Concat(plasticClass.StaticMethods))
        {
            method.GetHandle();
        }
    }

    /// <summary>Twice, since a handle's first use takes another way than later ones.</summary>
    private static void Refused<T>(string message, Action use)
        where T : Exception
    {
        Assert.Contains(message, Assert.Throws<T>(use).Message);
        Assert.Contains(message, Assert.Throws<T>(use).Message);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference UseAndDispose(Handles handles, List<object> kept)
    {
        kept.AddRange([handles.Field("_count"), handles.Field("_shared"), handles.Method("Twice")]);
        ((IFieldHandle)kept[0]).Set(handles.New("Subject"), 1);
        ((IFieldHandle)kept[1]).Set(null, 1);
        ((IMethodHandle)kept[2]).Invoke(null, 1L);
        var assembly = new WeakReference(handles.Assembly, trackResurrection: true);
        handles.Manager.Dispose();
        return assembly;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference UseWithUnloadableArgument(Handles handles, List<object> kept)
    {
        const string Argument = "public class Item : IComparable<Item> { public int CompareTo(Item other) => 0; }";
        var context = new AssemblyLoadContext(null, isCollectible: true);
        var item = context.LoadFromAssemblyPath(Fixture.Of(Argument)).GetType("Item");
        var box = RuntimeHelpers.GetUninitializedObject(handles.Assembly.GetType("Box`1").MakeGenericType(item));
        kept.AddRange([handles.Field("_value"), handles.Method("Swap")]);
        ((IFieldHandle)kept[0]).Set(box, null);
        ((IMethodHandle)kept[1]).Invoke(box, null, null);
        context.Unload();
        return new WeakReference(item.Assembly, trackResurrection: true);
    }

    /// <summary>The handles of one class of the source.</summary>
    private sealed class Handles
    {
        private IPlasticClass _class;

        public Handles(
            bool generated,
            Action<IPlasticClass> transform = null,
            string className = "Subject",
            TransformationOptions options = TransformationOptions.None
        )
        {
            var builder = Woven.From(Source).Enable(options);
            builder.For(className, plasticClass =>
            {
                _class = plasticClass;
                transform?.Invoke(plasticClass);
                if (generated)
                {
                    TakeAll(plasticClass);
                }
            });
            Manager = builder.Verified();
        }

        public PlasticManager Manager { get; }

        public Assembly Assembly => Manager.Assemblies[0];

        private IEnumerable<IPlasticMethod> Methods => _class.Methods.Concat(_class.StaticMethods);

        public object New(string className) => Assembly.CreateInstance(className);

        public IFieldHandle Field(string name) => _class.Field(name).GetHandle();

        public IFieldHandle Raw(string name) => _class.Field(name).GetRawHandle();

        public IMethodHandle Method(string name, int? parameters = null) =>
            Methods
                .Where(method => method.Description.MethodName == name)
                .Single(method => parameters is null || method.Parameters.Count == parameters)
                .GetHandle();
    }
}
