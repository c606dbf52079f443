namespace Plastic;

/// <summary>Where a class that is about to load comes from.</summary>
public enum ClassKind
{
    /// <summary>A selected class of an added assembly.</summary>
    Transformed,

    /// <summary>A class made by <c>CreateClass</c> or <c>CreateProxy</c>.</summary>
    Created,

    /// <summary>A class that Plastic generated to support another, such as an invocation.</summary>
    Support,
}
