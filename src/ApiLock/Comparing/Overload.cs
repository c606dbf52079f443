using System.Globalization;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>A method, constructor or indexer, with its line in the baseline unless it is new.</summary>
/// <param name="before">Its line in the baseline.</param>
/// <param name="after">Its line now.</param>
/// <param name="distance">How many classes above the enclosing one it is now declared.</param>
internal sealed class Overload(Declaration? before, Declaration after, int distance = 0)
{
    // More than any two priorities differ by.
    private const long OneClass = 1L << 32;

    private readonly int _oldRequired = before?.Parameters.Count == after.Parameters.Count ? Required(before) : 0;

    public Declaration? Before => before;

    public Declaration After => after;

    public int OldPriority { get; } = PriorityOf(before);

    public int Distance => distance;

    /// <summary>Its parts, for the <see cref="ComparisonBudget"/>: itself and its parameters.</summary>
    public int Size => 1 + after.Parameters.Count;

    /// <summary>The highest wins among those that fit a call. A derived class's are above its base's.</summary>
    public long Priority { get; } = PriorityOf(after) - (distance * OneClass);

    /// <summary>Whether there is a way to call it that the baseline lacks.</summary>
    public bool HasNewForms =>
        before is null || Required(after) < _oldRequired || (HasParams(after) && !HasParams(before));

    /// <summary>Whether every caller that has the right arguments can reach it, with no constraint to meet.</summary>
    public bool IsPlain => after.TypeParameters.Count == 0 && IsUnrestricted;

    /// <summary>The same, but it may have type parameters that ask only for a kind of type.</summary>
    public bool IsUnrestricted { get; } =
        !after.IsOverride
        && after.TypeParameters.All(parameter => parameter.Constraints.All(IsKindOfType))
        && !after.Has("protected")
        && after.Parameters.All(parameter => parameter.RefKind is not ("in" or "ref readonly"));

    /// <summary>Every way to call it by position, with up to a number of arguments.</summary>
    public IEnumerable<CallForm> Forms(int maxArguments)
    {
        var parameters = after.Parameters.ToArray();
        for (var count = Required(after); count <= parameters.Length; count++)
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

    /// <summary>Whether the baseline lacks one of its forms.</summary>
    public bool IsNew(CallForm form) =>
        before is null || (form.IsExpanded ? !HasParams(before) : form.Arguments.Count < _oldRequired);

    private static bool HasParams(Declaration member) => member.Parameters is [.., { IsParams: true }];

    private static bool IsKindOfType(string constraint) =>
        constraint is "class" or "class?" or "struct" or "unmanaged" or "notnull" or "new()" or "allows ref struct";

    // The fewest arguments that a call by position has, unless it expands params.
    private static int Required(Declaration member)
    {
        var count = member.Parameters.Count;
        while (count > 0 && member.Parameters[count - 1].IsOptional)
        {
            count--;
        }

        return count;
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
    public bool IsNew => Overload.IsNew(this);

    /// <summary>Whether a call need name no type arguments, since each shows in an argument.</summary>
    public bool IsInferred => Overload.After.IsInferredFrom(Arguments);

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
