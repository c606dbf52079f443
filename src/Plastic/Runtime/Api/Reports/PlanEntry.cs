using Plastic.Plans;

namespace Plastic;

/// <summary>One thing that a worker did to a class. The texts are for people, and their wording may change.</summary>
public sealed class PlanEntry
{
    private readonly WorkerCall _call;

    internal PlanEntry(string className, WorkerCall call)
    {
        ClassName = className;
        _call = call;
    }

    /// <summary>The class.</summary>
    public string ClassName { get; }

    /// <summary>The worker's id.</summary>
    public string Worker => _call.Worker;

    /// <summary>Whether the worker is written against the old API.</summary>
    public bool IsLegacy => _call.IsLegacy;

    /// <summary>The dialect of an old worker, such as <c>Tapestry51</c>; null if it has none.</summary>
    public string? Dialect => _call.Dialect;

    /// <summary>
    /// The Plastic call, such as <c>AddAdvice</c>. An old worker's calls appear as what the bridge made of them.
    /// </summary>
    public string Operation => _call.Verb;

    /// <summary>The field or method; empty for the class itself.</summary>
    public string Member => _call.Member;

    /// <summary>The type, name or body that the call gave; may be empty.</summary>
    public string Detail => _call.Detail;

    /// <summary>The worker, its generation, the operation and the member.</summary>
    public override string ToString() => $"{Worker} ({(IsLegacy ? "old" : "new")}): {Operation} {Member}".TrimEnd();
}
