using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Works out which overload an existing call reaches.</summary>
internal static class OverloadRules
{
    // Each optional parameter doubles the ways to call a method.
    private const int MaxOptionalParameters = 8;

    private static readonly string[] Numbers =
    [
        "sbyte",
        "byte",
        "char",
        "short",
        "ushort",
        "int",
        "uint",
        "nint",
        "nuint",
        "long",
        "ulong",
        "float",
        "double",
        "decimal",
    ];

    /// <summary>
    /// Whether every call that omitted optional arguments of a method still has an overload that fits.
    /// </summary>
    public static bool CoverOmissions(Declaration before, Declaration after, Scope scope)
    {
        var optional = before
            .Parameters.Where(parameter => parameter.IsOptional)
            .Select(parameter => parameter.Name)
            .ToList();
        if (scope.Owner is not { } owner || before.IsType || optional.Count > MaxOptionalParameters)
        {
            return false;
        }

        var overloads = scope
            .After.Declared(owner.Id, after.Name)
            .Where(other => IsAlike(before, other, scope))
            .ToList();
        for (var omitted = 1; omitted < 1 << optional.Count; omitted++)
        {
            var names = optional.Where((_, position) => (omitted & (1 << position)) != 0).ToHashSet();
            var arguments = before.Parameters.Where(parameter => !names.Contains(parameter.Name)).ToList();
            if (!overloads.Exists(overload => Takes(overload, arguments, scope)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether some call fits both overloads, and the first wins it when priorities are equal.</summary>
    public static bool Beats(Declaration winner, Declaration loser, Scope scope)
    {
        var counts = Enumerable.Range(0, Math.Max(winner.Parameters.Count, loser.Parameters.Count) + 2);
        return counts
            .SelectMany(count =>
                Forms(winner, count)
                    .SelectMany(_ => Forms(loser, count), (mine, theirs) => IsBetter(mine, theirs, scope))
            )
            .Any(isBetter => isBetter);
    }

    /// <summary>Whether two overloads differ only in the kind of collection, or none, that holds their items.</summary>
    public static bool AreEqual(Declaration one, Declaration other, Scope scope)
    {
        bool IsSame(Parameter first, Parameter second)
        {
            var itemsMatch =
                scope.Identity(ItemOf(first) ?? first.Type) == scope.Identity(ItemOf(second) ?? second.Type);
            var bothHoldItems = ItemOf(first) is null == ItemOf(second) is null || first.IsParams || second.IsParams;
            return itemsMatch && bothHoldItems && first.RefKind == second.RefKind;
        }

        return IsAlike(one, other, scope)
            && one.Parameters.Count == other.Parameters.Count
            && one.Parameters.Zip(other.Parameters, IsSame).All(isSame => isSame);
    }

    /// <summary>The name of the first parameter's type, if only that type and its subtypes convert to it.</summary>
    public static string? PlainFirstType(Declaration overload, Scope scope)
    {
        if (overload is not { TypeParameters: [], Parameters: [{ IsOptional: false, IsParams: false } first, ..] })
        {
            return null;
        }

        var name = first.Type.Name;
        var hasConversions =
            name == "dynamic"
            || Numbers.Contains(name)
            || ItemOf(first) is not null
            || scope.After.Declared(name, "op_Implicit").Any();
        return hasConversions ? null : name;
    }

    // Whether a call gets the same kind of result from both, and may make it from the same places.
    private static bool IsAlike(Declaration one, Declaration other, Scope scope)
    {
        var isSameResult =
            one.Type is null || (other.Type is not null && scope.Identity(one.Type) == scope.Identity(other.Type));
        var isAsVisible = one.Has("protected") || !other.Has("protected");
        return isSameResult
            && isAsVisible
            && one.Has("static") == other.Has("static")
            && one.TypeParameters.Count == other.TypeParameters.Count;
    }

    private static bool Takes(Declaration overload, List<Parameter> arguments, Scope scope)
    {
        string Describe(Parameter parameter) =>
            $"{string.Join(' ', parameter.Modifiers)} {scope.Identity(parameter.Type)} {parameter.Name}";

        var names = arguments.Select(argument => argument.Name).ToHashSet();
        var given = overload.Parameters.Where(parameter => names.Contains(parameter.Name) || !parameter.IsOptional);
        return given.Select(Describe).SequenceEqual(arguments.Select(Describe));
    }

    // The ways in which an overload takes a number of arguments.
    private static IEnumerable<CallForm> Forms(Declaration overload, int count)
    {
        var parameters = overload.Parameters;
        var types = parameters.Select(parameter => parameter.Type).ToList();
        if (count <= parameters.Count && parameters.Skip(count).All(parameter => parameter.IsOptional))
        {
            yield return new CallForm(overload, types[..count], IsExpanded: false);
        }

        if (parameters is [.., { IsParams: true } last] && count >= parameters.Count - 1 && ItemOf(last) is { } item)
        {
            yield return new CallForm(
                overload,
                [.. types[..^1], .. Enumerable.Repeat(item, count - types.Count + 1)],
                IsExpanded: true
            );
        }
    }

    private static bool IsBetter(CallForm mine, CallForm theirs, Scope scope)
    {
        var pairs = mine.Types.Zip(theirs.Types).ToList();
        if (!pairs.TrueForAll(pair => Converts(pair.First, pair.Second, theirs.Overload, scope)))
        {
            return false;
        }

        var isTie = pairs.TrueForAll(pair => scope.Identity(pair.First) == scope.Identity(pair.Second));
        return !isTie || mine.Cost <= theirs.Cost;
    }

    // Errs towards yes, which makes a change of priority count as breaking.
    private static bool Converts(TypeShape from, TypeShape to, Declaration target, Scope scope)
    {
        var isInferred = target.TypeParameters.Any(parameter =>
            Tokens.Of(to.Text).Exists(token => token.Text == parameter.Name)
        );
        if (isInferred || scope.IsSubtype(from, to) || scope.IsSubtype(from, to with { IsNullable = false }))
        {
            return true;
        }

        if (Numbers.Contains(from.Name) && Numbers.Contains(to.Name))
        {
            return Array.IndexOf(Numbers, from.Name) < Array.IndexOf(Numbers, to.Name);
        }

        if (
            ItemOf(from) is { } item
            && ItemOf(to) is { } other
            && (from.IsArray || IsSpan(from) || from.Name == to.Name)
        )
        {
            return scope.IsSubtype(item, other);
        }

        var conversions = scope
            .After.Declared(from.Name, "op_Implicit")
            .Concat(scope.After.Declared(to.Name, "op_Implicit"));
        return conversions.Any(conversion =>
            conversion.Type?.Name == to.Name && conversion.Parameters[0].Type.Name == from.Name
        );
    }

    private static bool IsSpan(TypeShape type) => type.Name is "System.Span<>" or "System.ReadOnlySpan<>";

    private static TypeShape? ItemOf(Parameter parameter) => ItemOf(parameter.Type);

    private static TypeShape? ItemOf(TypeShape type)
    {
        var isCollection =
            type.IsArray || IsSpan(type) || type.Name.StartsWith("System.Collections.", StringComparison.Ordinal);
        return isCollection && type.Arguments is [var item] ? item : null;
    }

    private sealed record CallForm(Declaration Overload, List<TypeShape> Types, bool IsExpanded)
    {
        /// <summary>Breaks a tie as C# does: against a generic method, then expanded params, then defaults.</summary>
        public int Cost =>
            this switch
            {
                { Overload.TypeParameters.Count: > 0 } => 3,
                { IsExpanded: true } => 2,
                _ => Overload.Parameters.Count > Types.Count ? 1 : 0,
            };
    }
}
