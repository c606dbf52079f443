namespace Plastic.Build.Tests;

public class HandleTests
{
    [Theory]
    [InlineData("true", "3 generated")]
    [InlineData("AtStartUp", "3 reflection")]
    public void A_handle_that_the_build_did_not_see_uses_reflection(string condition, string expected)
    {
        var worker = $$"""
            if ({{condition}})
            {
                Kept.Field = type.AllFields[0].GetHandle();
                Kept.Method = type.Methods.Single(m => m.Description.MethodName == "Show").GetHandle();
            }
            """;
        const string Members = """
            int _count;
            string Show() =>
                _count + (Environment.StackTrace.Split("Subject.Run")[0].Contains("Reflection")
                    ? " reflection" : " generated");
            public object Run() { Kept.Field.Set(this, 3); return Kept.Method.Invoke(this).ReturnValue; }
            """;
        const string Kept =
            "static class Kept { public static IFieldHandle Field; public static IMethodHandle Method; }";

        var assembly = Built.Start(Built.Weave(Built.Source(worker, Members) + Kept));

        Assert.Equal(expected, assembly.Call("Run"));
    }
}
