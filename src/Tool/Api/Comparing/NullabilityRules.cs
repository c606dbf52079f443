using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Which way values cross the API, as a caller sees it.</summary>
[Flags]
internal enum Flow
{
    None = 0,
    In = 1,
    Out = 2,
    Both = In | Out,
}

/// <summary>Judges two uses of one type by their annotations: an input may only come to accept null, and an output to exclude it.</summary>
internal sealed class NullabilityRules(bool wasOblivious, bool isOblivious, bool isOverridden, Scope scope)
{
    private enum State
    {
        Oblivious,
        NotNull,
        Nullable,
    }

    public IEnumerable<Finding> Compare(string subject, TypeShape before, TypeShape after, Flow flow)
    {
        var changes = Changes(before, after, flow).ToList();
        if (changes.Count == 0)
        {
            return [];
        }

        var change =
            before.Text != after.Text
                ? $"{subject} changed from {before.Text} to {after.Text}"
                : $"{subject} {(isOblivious ? "loses" : "gains")} nullable annotations";
        return
        [
            changes.Exists(part => part.To == State.NotNull && part.Flow.HasFlag(Flow.In))
                ? Finding.Breaking($"{change}, so code that supplies null now warns.")
            : changes.Exists(part => part.To == State.Nullable && part.Flow.HasFlag(Flow.Out))
                ? Finding.Breaking($"{change}, so code that does not expect null now warns.")
            : Finding.Loosening(change, isOverridden && changes.Exists(part => part.To != State.Oblivious)),
        ];
    }

    private IEnumerable<(State To, Flow Flow)> Changes(TypeShape before, TypeShape after, Flow flow)
    {
        var own =
            StateOf(before, wasOblivious) == StateOf(after, isOblivious)
                ? []
                : new[] { (StateOf(after, isOblivious), flow) };
        return own.Concat(
            before
                .Arguments.Zip(after.Arguments)
                .SelectMany((pair, position) => Changes(pair.First, pair.Second, FlowInto(after, position, flow)))
        );
    }

    // A type parameter without a ? is whatever its caller makes it, with annotations or without.
    private State StateOf(TypeShape type, bool oblivious) =>
        scope.IsValueType(type.Name)
        || type.Name is "void" or "*"
        || type.Name.StartsWith("delegate*", StringComparison.Ordinal)
            ? State.NotNull
        : type.IsNullable ? State.Nullable
        : oblivious && scope.FindTypeParameter(type.Name) is null ? State.Oblivious
        : State.NotNull;

    private Flow FlowInto(TypeShape type, int position, Flow flow) =>
        flow == Flow.Both || type.IsArray || type.Name.StartsWith("System.ValueTuple<", StringComparison.Ordinal)
            ? flow
            : scope.Types.VarianceOf(type.Name, position) switch
            {
                "out" => flow,
                "in" => flow ^ Flow.Both,
                _ => Flow.Both,
            };
}
