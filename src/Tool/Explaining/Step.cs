namespace Plastic.Tool.Explaining;

/// <summary>One part of a transformed method.</summary>
/// <param name="Kind">
/// What it is: <c>around</c>, <c>before</c>, <c>body</c>, <c>after</c>, <c>catch</c> or <c>handler</c>.
/// </param>
/// <param name="Call">The call that made it; null for the body that the method had.</param>
/// <param name="Detail">Its text, if it was given as text, or a remark.</param>
internal sealed record Step(string Kind, PlanEntry? Call, string Detail);
