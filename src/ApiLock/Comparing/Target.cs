using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>A type that an argument converts to.</summary>
internal record Target(TypeShape Type);

/// <summary>
/// Stands for the targets that the supertypes of a type give, nearest first. A class's run ends in that of its base,
/// so what a search finds there serves every subclass.
/// </summary>
/// <param name="Type">The type whose supertypes these are.</param>
/// <param name="Use">A text that is equal for runs whose <paramref name="TargetsOf"/> does the same.</param>
/// <param name="TargetsOf">The targets that one supertype gives.</param>
internal sealed record TargetRun(TypeShape Type, string Use, Func<TypeShape, IEnumerable<Target>> TargetsOf)
    : Target(Type)
{
    /// <summary>How many subclasses led here.</summary>
    public int Depth { get; init; }
}
