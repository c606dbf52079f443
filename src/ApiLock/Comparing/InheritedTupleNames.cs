using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Finds the tuple names that a member gets from type arguments: in <c>D : B&lt;(int a, int b)&gt;</c>, each T of B has
/// the names a and b. An attribute lists the names of all the tuples in a type, the outer ones first.
/// </summary>
internal static class InheritedTupleNames
{
    private const string Unnamed = "null";

    /// <summary>The inherited member, with each list of tuple names that it shares with the one it replaces.</summary>
    public static Declaration Restore(Declaration before, Declaration inherited, Scope scope)
    {
        var hasNames =
            before.HasAttribute(KnownAttributes.TupleNames)
            || before.Parameters.Any(parameter => parameter.HasAttribute(KnownAttributes.TupleNames));
        if (!hasNames || inherited.Original is not { Type: { } result } original)
        {
            return inherited;
        }

        var arguments = ArgumentsOf(inherited.Container, scope);
        IReadOnlyList<AttributeUse> Restored(
            IReadOnlyList<AttributeUse> old,
            IReadOnlyList<AttributeUse> current,
            TypeShape type
        )
        {
            var areSame = NamesOf(type, Listed(current), arguments).SequenceEqual(Listed(old));
            return areSame ? [.. current.Where(use => !IsNames(use)), .. old.Where(IsNames)] : current;
        }

        var parameters = inherited.Parameters.Select(
            (parameter, position) =>
                parameter with
                {
                    Attributes = Restored(
                        before.Parameters[position].Attributes,
                        parameter.Attributes,
                        original.Parameters[position].Type
                    ),
                }
        );
        return inherited with
        {
            Attributes = Restored(before.Attributes, inherited.Attributes, result),
            Parameters = [.. parameters],
        };
    }

    private static bool IsNames(AttributeUse use) => use.Name == KnownAttributes.TupleNames;

    private static Queue<string> Listed(IEnumerable<AttributeUse> attributes) =>
        new(
            from use in attributes.Where(IsNames).Take(1)
            from argument in use.Arguments
            from token in Tokens.Of(argument.Text)
            where token.Text is Unnamed or ['"', ..]
            select token.Text
        );

    // The names in what the enclosing class gives for each type parameter of a base class.
    private static Dictionary<string, List<string>> ArgumentsOf(string baseClass, Scope scope)
    {
        var arguments = new Dictionary<string, List<string>>();
        var level = scope.After.LevelOf(scope.Owner!.Id);
        while (level.Id != baseClass && level is { Parent: { } parent, Entry.Header: var header })
        {
            var listed = Listed(header.Attributes);
            var types = header.Bases.FirstOrDefault(type => type.Name == parent.Id)?.Arguments ?? [];
            var next = new Dictionary<string, List<string>>();
            foreach (var (parameter, type) in parent.TypeParameters.Zip(types))
            {
                next[parameter.Name] = NamesOf(type, listed, arguments);
            }

            arguments = next;
            level = parent;
        }

        return arguments;
    }

    // Takes the names of the type's own tuples from a list, and those in its type parameters from their arguments.
    private static List<string> NamesOf(
        TypeShape type,
        Queue<string> listed,
        Dictionary<string, List<string>> arguments
    )
    {
        if (arguments.TryGetValue(type.Name, out var given))
        {
            return given;
        }

        var names = new List<string>();
        for (var count = ElementCount(type); count > 0; count--)
        {
            names.Add(listed.TryDequeue(out var name) ? name : Unnamed);
        }

        foreach (var argument in type.Arguments)
        {
            names.AddRange(NamesOf(argument, listed, arguments));
        }

        return names;
    }

    // The eighth type argument of a tuple holds the rest of its elements.
    private static int ElementCount(TypeShape type)
    {
        if (!type.Name.StartsWith("System.ValueTuple<", StringComparison.Ordinal))
        {
            return 0;
        }

        return type.Arguments.Count == 8 ? 7 + ElementCount(type.Arguments[7]) : type.Arguments.Count;
    }
}
