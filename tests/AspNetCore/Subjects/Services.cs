using System.Diagnostics.CodeAnalysis;
using Plastic.Abstractions;

[assembly: SuppressMessage(
    "Performance",
    "CA1822:Mark members as static",
    Scope = "namespaceanddescendants",
    Target = "~N:Subjects",
    Justification = "Advice on instance methods is what these classes are for."
)]

namespace Subjects;

/// <summary>The method returns the <see cref="Ticket"/> that its advice gets.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class GivesTicketAttribute : Attribute;

/// <summary>The method returns the <see cref="HostName"/> that its advice gets.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class GivesHostAttribute : Attribute;

[AttributeUsage(AttributeTargets.Property)]
public sealed class InjectAttribute : Attribute;

[AttributeUsage(AttributeTargets.Property)]
public sealed class ComputedTicketAttribute : Attribute;

/// <summary>A singleton.</summary>
[NotTransformed]
public sealed record HostName(string Value);

/// <summary>A scoped service whose text is its host's name and its own identity.</summary>
[NotTransformed]
public sealed class Ticket(HostName host)
{
    private readonly Guid _id = Guid.NewGuid();

    public override string ToString() => $"{host.Value} {_id}";
}

public class Probe
{
    [GivesTicket]
    public static string StaticTicket() => "not advised";

    [GivesTicket]
    public string Ticket() => "not advised";

    [GivesHost]
    public string Host() => "not advised";
}

public class Probe<T>
{
    [GivesTicket]
    public string Ticket() => "not advised";
}

public class Holder<T>
{
    [Inject]
    public T Value { get; } = default!;
}

public class ComputedHolder
{
    [ComputedTicket]
    public Ticket Value { get; } = null!;
}

[NotTransformed]
public sealed record Wrapper<T>(T Value);

/// <summary>Reports what its advice sees while its scope disposes it.</summary>
public sealed class Farewell(TaskCompletionSource<string> report) : IDisposable
{
    public void Dispose() => report.SetResult(new Probe().Host());
}
