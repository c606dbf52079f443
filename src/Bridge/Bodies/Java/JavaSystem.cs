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

        var word = access.Name.Identifier.ValueText;
        if (word == "nanoTime" && access.Parent is InvocationExpressionSyntax { ArgumentList.Arguments: [] } call)
        {
            return [Edit.Replace(call, "(global::System.Diagnostics.Stopwatch.GetElapsedTime(0).Ticks * 100)")];
        }

        var member = word switch
        {
            "out" => "Console.Out",
            "err" => "Console.Error",
            "arraycopy" => "Array.Copy",
            "currentTimeMillis" => "DateTimeOffset.UtcNow.ToUnixTimeMilliseconds",
            "identityHashCode" => "Runtime.CompilerServices.RuntimeHelpers.GetHashCode",
            _ => null,
        };
        return member is null ? [] : [Edit.Replace(access, "global::System." + member)];
    }
}
