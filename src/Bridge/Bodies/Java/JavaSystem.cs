using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>The members of <c>java.lang.System</c>, whose name is a namespace here.</summary>
internal static class JavaSystem
{
    public static IEnumerable<Edit> Translate(MemberAccessExpressionSyntax access)
    {
        if (access.Expression.ToString() is not ("System" or "global::System"))
        {
            return [];
        }

        if (
            access is
            { Name.Identifier.Text: "nanoTime", Parent: InvocationExpressionSyntax { ArgumentList.Arguments: [] } call }
        )
        {
            return
            [
                new Edit(
                    call.SpanStart,
                    call.Span.End,
                    "(global::System.Diagnostics.Stopwatch.GetElapsedTime(0).Ticks * 100)"
                ),
            ];
        }

        var member = access.Name.Identifier.ValueText switch
        {
            "out" => "Console.Out",
            "err" => "Console.Error",
            "arraycopy" => "Array.Copy",
            "currentTimeMillis" => "DateTimeOffset.UtcNow.ToUnixTimeMilliseconds",
            "identityHashCode" => "Runtime.CompilerServices.RuntimeHelpers.GetHashCode",
            _ => null,
        };
        return member is null ? [] : [new Edit(access.SpanStart, access.Span.End, "global::System." + member)];
    }
}
