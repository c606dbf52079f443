using Plastic.Extensibility;
using Plastic.Model;

namespace Plastic.Plans;

/// <summary>A method's code: the user's, instructions, or text.</summary>
internal abstract record Body;

/// <summary>The body that the compiler gave the method with this token.</summary>
internal sealed record OriginalBody(int Token) : Body;

internal sealed record SourceCode(SourceBody Source, string Worker) : Body;

/// <summary>Code that has the method's signature and wraps what was there before it.</summary>
internal sealed record InlineAdvice(SourceRole Role, Body Code, string Worker);

internal enum AdviceKind
{
    Plain,
    Async,
    Stream,
    Constructor,
}

internal sealed record AroundAdvice(string Slot, AdviceKind Kind);

/// <summary>What the workers asked of one method. <c>Key</c> names it in the record of their calls.</summary>
internal sealed class MethodPlan(ClassPlan owner, MethodFacts facts, Body? body, string? key = null)
{
    public ClassPlan Owner { get; } = owner;

    /// <summary>The signature, with the flags that the method ends up with.</summary>
    public MethodFacts Facts { get; set; } = facts;

    public string Key => field ??= key ?? Facts.ShortText;

    public bool IsIntroduced => Facts.Token == 0;

    /// <summary>Null for a method that has none.</summary>
    public Body? Body { get; set; } = body;

    /// <summary>Innermost first.</summary>
    public List<InlineAdvice> Inline { get; } = [];

    /// <summary>Outermost first.</summary>
    public List<AroundAdvice> Advice { get; } = [];

    /// <summary>The interface method that an introduced method implements explicitly.</summary>
    public MethodRef? Implements { get; init; }

    /// <summary>
    /// The method that an introduced one overrides or implements, and whose defaults and nullability it has.
    /// </summary>
    public MethodRef? Imitates { get; set; }

    /// <summary>Whether a worker took the handle, so that the weaver writes its code.</summary>
    public bool HasHandle { get; set; }

    public bool HasNewBody => Inline.Count > 0 || (Body is not null && !HasOwnBody);

    private bool HasOwnBody => Body is OriginalBody original && original.Token == Facts.Token;

    public MethodRef Ref => new(Owner.Type.Self, Facts, Facts.TypeArguments);

    public ProblemSite Site => new(Owner.Name, Facts.ShortText, Facts.Location ?? Owner.Site.Location);
}
