using Plastic.Model;

namespace Plastic.Plans;

internal enum InjectionKind
{
    Constant,
    Computed,
    FromContext,
    Resources,
}

internal sealed record Injection(InjectionKind Kind, string? Slot);

/// <summary>A conduit object. If it is not typed, values pass through it as objects.</summary>
internal sealed record Conduit(string Slot, bool IsComputed, bool IsTyped);

/// <summary>A method of the class that stands in for a field's reads, or for its writes.</summary>
internal sealed record Replacement(string MethodName, string Worker)
{
    /// <summary>Known when the class's last worker has run.</summary>
    public MethodRef? Method { get; set; }
}

/// <summary>What the workers asked of one field. <c>Key</c> names it in the record of their calls.</summary>
internal sealed class FieldPlan(ClassPlan owner, FieldFacts facts, string key, bool isIntroduced)
{
    public ClassPlan Owner { get; } = owner;

    public FieldFacts Facts { get; } = facts;

    public string Key { get; } = key;

    public bool IsIntroduced { get; } = isIntroduced;

    public Injection? Injection { get; set; }

    public Conduit? Conduit { get; set; }

    public Replacement? Reader { get; set; }

    public Replacement? Writer { get; set; }

    public bool IsReadOnly { get; set; }

    /// <summary>The worker that removed the field.</summary>
    public string? RemovedBy { get; set; }

    /// <summary>The worker that last changed how the field is reached.</summary>
    public string? Worker { get; set; }

    /// <summary>Whether a worker took the handle, so that the weaver writes its code.</summary>
    public bool HasHandle { get; set; }

    /// <summary>Whether a worker took the raw handle.</summary>
    public bool HasRawHandle { get; set; }

    public bool ReplacesReads => Conduit is not null || Reader is not null;

    public bool ReplacesWrites => Conduit is not null || Writer is not null || IsReadOnly;

    public bool IsIntercepted => ReplacesReads || ReplacesWrites;

    public FieldRef Ref => new(Owner.Type.Self, Facts);

    public ProblemSite Site => new(Owner.Name, Facts.Name, Facts.Location ?? Owner.Site.Location);
}
