using Plastic.Tool.Api;
using Plastic.Tool.Api.Reading;

namespace Plastic.Tool.Tests;

public sealed class ApiScaleTests
{
    private const string Priority = "[System.Runtime.CompilerServices.OverloadResolutionPriority(#)]";

    [Theory]
    [InlineData("public enum E { … }", "«Old|New»#,")]
    [InlineData("public class B { } public class C : B { … }", "public void «Old|New»#() {}")]
    [InlineData("public class C { … }", "public class P# { } public void M(P# a, «int|long» b) {}")]
    [InlineData("public class C<«T|U»> { … }", "public void M#(«T|U» a) {}")]
    [InlineData("public class B { «|…» } public class C : B { «…|» }", "public class P# { } public void M(C.P# a) {}")]
    [InlineData(
        "public class B { … } public class C : B { «|…» }",
        "public struct P# { } public virtual void M(B.P# a) {}"
    )]
    [InlineData("public class B { … } «|public class D : B { }» …", "public class C# : «B|D» { }")]
    [InlineData(
        "public class C { … }",
        "public class P# { } «|[System.Runtime.CompilerServices.OverloadResolutionPriority(#)]» public void M(P# a) {}"
    )]
    [InlineData("public interface A { … } public interface I «|: A» { }", "public class P# { } void M(P# a);")]
    [InlineData("public class C { … }", "public class P# { } public void M(P# a, int b «= 0|») {}")]
    [InlineData(
        "public class C { … }",
        "public class P# { } public void M(P# a, int b «= 0|») {} «|public void M(P# a) {}»"
    )]
    [InlineData("public class C { … }", $"public class P# {{ }} «|{Priority}» public void M(int a, P# b) {{}}")]
    [InlineData("public class C { … }", $"public class P# {{ }} «|{Priority}» public void M(P#[] a) {{}}")]
    [InlineData(
        "public class C { … }",
        $"public class P# {{ }} «|{Priority}» public void M<T>(System.Func<T, P#> a) {{}}"
    )]
    [InlineData("public class C { … }", $"public class P# {{ }} «|{Priority}» public void M(P#? a = null) {{}}")]
    [InlineData("public class C { … }", "public class P# { } public int M(P# a) => 1; «|public void M(P#[] a) {}»")]
    [InlineData("public class B { … }", "public void M#() {} public class C# «|: B» { }")]
    [InlineData("public class B<T> { … }", "public void M#(T a) {} public class C# «|: B<C#>» { }")]
    [InlineData("public abstract class B { … }", "public abstract void M#(); public abstract class C# «|: B» { }")]
    [InlineData("public interface A { … }", "void M#(); public interface I# «|: A» { }")]
    [InlineData(
        "public class B { … }",
        "public virtual void M(C# a) {} public class C# : B { «|public override void M(C# a) {}» }"
    )]
    [InlineData("public static class X { … }", "public class P# { } extension(P# a) { public «int|long» N => 1; }")]
    [InlineData("public class C0 { } …", "public class C@ : C# { public virtual void «Old|New»#() {} }")]
    [InlineData("public abstract class C0 { } …", "public abstract class C@ : C# { «|public abstract void M#();» }")]
    [InlineData(
        "public abstract class B { … }",
        "internal abstract void I#(); public virtual void M#() {} public abstract class C# : B, System.IDisposable "
            + "{ void System.IDisposable.Dispose() {} «|public override void M#() {}» }"
    )]
    [InlineData(
        "public class C0 { public virtual void M() {} } …",
        "public class C@ : C# { «|public override void M() {}» }"
    )]
    [InlineData("public class C0 { } …", "public interface I# { } public class C@ : C# «|, I#» { }")]
    public void Ten_times_the_API_allocates_at_most_twelve_times_as_much(string library, string part)
    {
        using var workspace = new Workspace();
        long Allocated(int parts)
        {
            var source = library.Replace(
                "…",
                string.Concat(
                    Enumerable
                        .Range(0, parts)
                        .Select(index => part.Replace("#", $"{index}").Replace("@", $"{index + 1}"))
                )
            );
            string Build(string side) =>
                workspace.Compile(System.Text.RegularExpressions.Regex.Replace(source, @"«([^|«»]*)\|([^«»]*)»", side));

            var before = Build("$1");
            var after = Build("$2");
            return DeepStack.Run(() =>
            {
                var start = GC.GetAllocatedBytesForCurrentThread();
                Assert.NotEmpty(ApiLock.Compare(ApiSurface.Read(before, new()), ApiSurface.Read(after, new())).Changes);
                return GC.GetAllocatedBytesForCurrentThread() - start;
            });
        }

        var small = Allocated(40);

        Assert.InRange(Allocated(400) / (double)small, 0, 12);
    }
}
