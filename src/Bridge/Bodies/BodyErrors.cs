using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Plastic.Bridge.Bodies.Java;

namespace Plastic.Bridge.Bodies;

/// <summary>Words the compiler's errors for the worker's author, who has never seen the host class.</summary>
internal static class BodyErrors
{
    private const string UnassignedLocal = "CS0165";
    private const string MissingReturn = "CS0161";
    private const string Inaccessible = "CS0122";

    public static string Describe(BoundBody body, Diagnostic error)
    {
        var message = error.GetMessage(CultureInfo.InvariantCulture);
        if (error.Id == UnassignedLocal && message.Contains(HostSource.FallThrough, StringComparison.Ordinal))
        {
            return body.Text.Show(int.MaxValue, "The text of a catch must return or throw.");
        }

        if (error.Id == MissingReturn && !body.Contains(error))
        {
            return body.Text.Show(int.MaxValue, "Not every path returns a value.");
        }

        var position = error.Location.SourceSpan.Start;
        var shown = body.Show(position, body.Java.Refusals.GetValueOrDefault(position) ?? Reword(error, body.Host));
        if (error.Id == Inaccessible && PrivateMember(body, error) is { } member)
        {
            var name = $"{member.ContainingType.ToDisplayString()}.{member.Name}";
            return $"The body uses {name}, which is private to another class. {shown}";
        }

        return shown;
    }

    /// <summary>The error's message, with the real class's name and the placeholders put back.</summary>
    public static string Reword(Diagnostic error, HostClass host)
    {
        const string HostName = @"([\w.]+\.)?__Host\d+__Body\d+(<[^>]*>)?(\.__Body\d+)?";
        var message = Regex.Replace(error.GetMessage(CultureInfo.InvariantCulture), HostName, host.Class.Name);
        message = message.Replace(HelperSources.Namespace + ".", "", StringComparison.Ordinal);
        return $"{Placeholders.Restore(message).TrimEnd('.')} ({error.Id}).";
    }

    private static ISymbol? PrivateMember(BoundBody body, Diagnostic error)
    {
        var candidates = body.Model.GetSymbolInfo(body.NodeOf(error)).CandidateSymbols;
        return candidates is [{ DeclaredAccessibility: Accessibility.Private } member] ? member : null;
    }
}
