namespace Plastic.Escapes;

/// <summary>What the proof knows of a value on the stack or in a variable.</summary>
internal sealed class Tracked
{
    private Tracked(bool isCall = false, Type? view = null, object? known = null)
    {
        IsCall = isCall;
        View = view;
        Known = known;
    }

    /// <summary>A value that is not the invocation, and of which nothing else is known.</summary>
    public static Tracked Other { get; } = new();

    /// <summary>A value that may be the invocation.</summary>
    public static Tracked Call { get; } = new(isCall: true);

    /// <summary>The invocation or one of several views. No member of it can be followed.</summary>
    private static Tracked EitherForm { get; } = new(isCall: true, typeof(object));

    /// <summary>Whether the value may be the invocation, or a view of it.</summary>
    public bool IsCall { get; }

    /// <summary>The sealed class of an adapter's view of the invocation, if that is what the value may be.</summary>
    public Type? View { get; }

    /// <summary>The very object, if it is the advice or is reached from it through read-only fields.</summary>
    public object? Known { get; }

    public static Tracked ViewOfCall(Type view) => new(isCall: true, view);

    public static Tracked Exactly(object? value) => value is null or ValueType ? Other : new(known: value);

    /// <summary>What is known of a value that may be either. It is this very object if that says no less.</summary>
    public Tracked Join(Tracked other)
    {
        if (IsCall && other.IsCall && View != other.View)
        {
            return EitherForm;
        }

        if (IsCall)
        {
            return this;
        }

        if (other.IsCall)
        {
            return other;
        }

        return ReferenceEquals(Known, other.Known) ? this : Other;
    }
}
