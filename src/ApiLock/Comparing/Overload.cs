using System.Globalization;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>A method, constructor or indexer, with its line in the baseline unless it is new.</summary>
internal sealed class Overload(Declaration? before, Declaration after)
{
    public Declaration? Before => before;

    public Declaration After => after;

    public int OldPriority { get; } = PriorityOf(before);

    public int Priority { get; } = PriorityOf(after);

    /// <summary>Whether every caller that has the right arguments can reach it, with no constraint to meet.</summary>
    public bool IsPlain { get; } =
        after is { TypeParameters: [], IsOverride: false }
        && !after.Has("protected")
        && after.Parameters.All(parameter => parameter.RefKind is not ("in" or "ref readonly"));

    /// <summary>Every way to call it by position, with up to a number of arguments.</summary>
    public IEnumerable<CallForm> Forms(int maxArguments)
    {
        var parameters = after.Parameters.ToArray();
        var required = Array.FindLastIndex(parameters, parameter => !parameter.IsOptional) + 1;
        for (var count = required; count <= parameters.Length; count++)
        {
            yield return new CallForm(this, new ArraySegment<Parameter>(parameters, 0, count), IsExpanded: false);
        }

        if (parameters is not [.., { IsParams: true } last] || Conversions.ItemOf(last.Type) is not { } item)
        {
            yield break;
        }

        for (var count = parameters.Length - 1; count <= maxArguments; count++)
        {
            var items = Enumerable.Repeat(last with { Type = item }, count - parameters.Length + 1);
            Parameter[] arguments = [.. parameters[..^1], .. items];
            yield return new CallForm(this, arguments, IsExpanded: true);
        }
    }

    private static int PriorityOf(Declaration? member)
    {
        var attribute = member?.Attributes.FirstOrDefault(attribute => attribute.Name == KnownAttributes.Priority);
        return
            attribute is { Arguments: [var argument] }
            && int.TryParse(argument.Text, CultureInfo.InvariantCulture, out var priority)
            ? priority
            : 0;
    }
}

/// <summary>One way to call an overload, with the parameter that each argument goes to.</summary>
internal sealed record CallForm(Overload Overload, ArraySegment<Parameter> Arguments, bool IsExpanded)
{
    public bool UsesDefaults => !IsExpanded && Overload.After.Parameters.Count > Arguments.Count;

    /// <summary>Breaks a tie as C# does: against a generic method, then expanded params, then defaults.</summary>
    public int Cost =>
        this switch
        {
            { Overload.After.TypeParameters.Count: > 0 } => 3,
            { IsExpanded: true } => 2,
            { UsesDefaults: true } => 1,
            _ => 0,
        };
}
