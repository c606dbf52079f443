namespace Plastic.Bridge;

/// <summary>
/// Behaviour that differs between versions of the old API. Name the one <em>dialect</em> that a worker was written for.
/// Under each, the worker is given Java's type names, may name a method in Java's case, is offered no nested class and
/// no field of an event, and has its bodies read more as Java does.
/// </summary>
[Flags]
public enum LegacyOptions
{
    /// <summary>No dialect: type names are C#'s, and queries hide claimed fields.</summary>
    None = 0,

    /// <summary>
    /// <c>FindFields</c> and <c>FindFieldsWithAnnotation</c> list claimed fields too, as they did from Tapestry 5.1 on.
    /// </summary>
    FindClaimedFields = 1,

    /// <summary>The dialect of Tapestry 5.0. A component counts as loaded as soon as its loading begins.</summary>
    Tapestry50 = 2,

    /// <summary>The dialect of Tapestry 5.1: that of 5.0, with <see cref="FindClaimedFields"/>.</summary>
    Tapestry51 = 4,

    /// <summary>
    /// The dialect of Tapestry 5.2. <c>MatchFields</c> lists claimed fields too, each event handler is advice of its
    /// own, and a component counts as loaded when its loading has ended.
    /// </summary>
    Tapestry52 = 8,
}
