using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Plastic.Build.Tests;

/// <summary>A woven assembly reads attributes without a generic virtual call, and gets the same answers.</summary>
public class AttributeCallTests
{
    private const string Types = """
        [AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
        public class TagAttribute(string text) : Attribute { public string Text => text; }
        public struct Own : IAttributeAccess
        {
            public bool HasAttribute<T>() where T : Attribute => true;
            public T GetAttribute<T>() where T : Attribute => new TagAttribute("own") as T;
            public IReadOnlyList<T> GetAttributes<T>() where T : Attribute => [GetAttribute<T>()];
        }
        public static class Read
        {
            public static string All(IAttributeAccess access) =>
                $"{access.HasAttribute<ObsoleteAttribute>()} {access.GetAttribute<TagAttribute>()?.Text} {Count<TagAttribute>(access)}";
            static int Count<T>(IAttributeAccess access) where T : Attribute => access.GetAttributes<T>().Count;
            public static string Constrained<T>(T access) where T : IAttributeAccess => access.GetAttribute<TagAttribute>().Text;
        }
        """;

    [Theory]
    [InlineData("Tagged", "False a 2")]
    [InlineData("Bare", "False  0")]
    [InlineData("Others", "True own 1, own, null refused")]
    public void Each_kind_of_receiver_gives_its_own_attributes(string method, string expected)
    {
        const string Worker = """
            foreach (var method in type.Methods.Where(method => Read.All(method) != "" && method.Description.MethodName != "Others"))
                method.AddAdvice(call => call.SetReturnValue(Read.All(call)));
            """;
        const string Members = """
            [Tag("a"), Tag("b")] public string Tagged() => "";
            public string Bare() => "";
            public string Others()
            {
                try { return Read.All(null); }
                catch (NullReferenceException) { return $"{Read.All(new Own())}, {Read.Constrained(new Own())}, null refused"; }
            }
            """;

        var path = Built.Weave(Built.Source(Worker, Members) + Types);

        Assert.Equal(expected, Built.Start(path).Call(method));
        Assert.Equal(["Constrained"], MethodsWithVirtualReads(path));
    }

    [Fact]
    public void Start_up_notices_that_two_lambdas_which_read_attributes_have_changed_places()
    {
        const string Worker = """
            Action<IMethodInvocation>[] advice =
            [
                call => call.Proceed().SetReturnValue(call.GetAttribute<TagAttribute>().Text + call.ReturnValue),
                call => call.Proceed().SetReturnValue($"{call.HasAttribute<TagAttribute>()}{call.ReturnValue}"),
            ];
            foreach (var layer in AtStartUp ? Enumerable.Reverse(advice) : advice)
                type.Methods[0].AddAdvice(layer);
            """;
        const string Members = """[Tag("a")] public string Run() => "!";""";

        var path = Built.Weave(Built.Source(Worker, Members) + Types);

        Assert.Contains(
            "AddAdvice Run(), but not as the build had it. The order differs",
            Built.StartUpProblem(path).ToString()
        );
    }

    private static List<string> MethodsWithVirtualReads(string path)
    {
        using var module = ModuleDefinition.ReadModule(path);
        var methods = module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody);
        return [.. methods.Where(method => method.Body.Instructions.Any(IsVirtualRead)).Select(method => method.Name)];
    }

    private static bool IsVirtualRead(Instruction instruction) =>
        instruction.Operand is MethodReference { DeclaringType.Name: nameof(IAttributeAccess) };
}
