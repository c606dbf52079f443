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

/// <summary>
/// Judges two uses of one type by what only the compiler sees: nullability and <c>dynamic</c>. An input may only come
/// to accept null, and an output to exclude it.
/// </summary>
internal sealed class AnnotationRules(bool wasOblivious, bool isOblivious, bool isOverridden, Scope scope)
{
    private enum State
    {
        Oblivious,
        NotNull,
        Nullable,
    }

    /// <param name="subject">What the report calls the use.</param>
    /// <param name="before">The type in the baseline.</param>
    /// <param name="after">The type now.</param>
    /// <param name="flow">Which way its values go.</param>
    /// <param name="isLambdaParameter">Whether consumers' lambdas take their parameter's type from it.</param>
    public IEnumerable<Finding> Compare(
        string subject,
        TypeShape before,
        TypeShape after,
        Flow flow,
        bool isLambdaParameter = false
    )
    {
        var parts = Parts(before, after, flow).ToList();
        var gainOrLoss = isOblivious ? "loses" : "gains";
        var change =
            before.Text == after.Text
                ? $"{subject} {gainOrLoss} nullable annotations"
                : $"{subject} changed from {before.Text} to {after.Text}";
        var dynamicParts = parts.FindAll(part => part.Before.Name != part.After.Name);
        if (dynamicParts.Count > 0)
        {
            var isRead = isLambdaParameter || dynamicParts.Exists(part => part.Flow.HasFlag(Flow.Out));
            yield return isRead
                ? Finding.Breaking($"{change}, so code that uses the value now binds differently.")
                : Finding.Safe($"{change}, which takes the same values.");
        }

        var changed = parts.FindAll(part => StateOf(part.Before, wasOblivious) != StateOf(part.After, isOblivious));
        if (changed.Count > 0)
        {
            yield return Nullability(change, changed);
        }
    }

    private Finding Nullability(string change, List<Part> parts)
    {
        if (parts.Exists(part => StateOf(part.After, isOblivious) == State.NotNull && part.Flow.HasFlag(Flow.In)))
        {
            return Finding.Breaking($"{change}, so code that supplies null now warns.");
        }

        if (parts.Exists(part => StateOf(part.After, isOblivious) == State.Nullable && part.Flow.HasFlag(Flow.Out)))
        {
            return Finding.Breaking($"{change}, so code that does not expect null now warns.");
        }

        return Finding.Loosening(
            change,
            isOverridden && parts.Exists(part => StateOf(part.After, isOblivious) != State.Oblivious)
        );
    }

    private IEnumerable<Part> Parts(TypeShape before, TypeShape after, Flow flow)
    {
        var arguments = before
            .Arguments.Zip(after.Arguments)
            .SelectMany((pair, position) => Parts(pair.First, pair.Second, FlowInto(after, position, flow)));
        return arguments.Prepend(new Part(before, after, flow));
    }

    private State StateOf(TypeShape type, bool oblivious)
    {
        var isPointer = type.Name == "*" || type.Name.StartsWith("delegate*", StringComparison.Ordinal);
        if (isPointer || type.Name == "void" || scope.IsValueType(type.Name))
        {
            return State.NotNull;
        }

        if (type.IsNullable)
        {
            return State.Nullable;
        }

        // A type parameter without a ? is whatever its caller makes it, with annotations or without.
        return oblivious && scope.FindTypeParameter(type.Name) is null ? State.Oblivious : State.NotNull;
    }

    private Flow FlowInto(TypeShape type, int position, Flow flow)
    {
        if (flow == Flow.Both || type.IsArray || type.Name.StartsWith("System.ValueTuple<", StringComparison.Ordinal))
        {
            return flow;
        }

        return scope.After.Find(type.Name)?.TypeParameters.ElementAtOrDefault(position)?.Variance switch
        {
            "out" => flow,
            "in" => flow ^ Flow.Both,
            _ => Flow.Both,
        };
    }

    private sealed record Part(TypeShape Before, TypeShape After, Flow Flow);
}
