using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;

namespace Plastic.Bridge.Bodies.Java.Helpers;

/// <summary>Java's <c>==</c>, <c>throw</c>, <c>substring</c> and null checks.</summary>
internal static class JavaObjects
{
    /// <summary>Java keeps one object for each enum constant, boolean and small integer.</summary>
    public static bool Same(object? left, object? right) =>
        ReferenceEquals(left, right) || (IsShared(left) && left!.Equals(right));

    /// <summary>
    /// Throws the exception with the frames that it has. It returns only null, for the caller to throw.
    /// </summary>
    [StackTraceHidden]
    public static Exception Rethrow(Exception? exception)
    {
        if (exception is not null)
        {
            ExceptionDispatchInfo.Throw(exception);
        }

        return null!;
    }

    /// <summary>The receiver of a call that has become an argument. Java throws for a null one.</summary>
    [SuppressMessage("Usage", "CA2201", Justification = "This is what a body's catch of NullPointerException takes.")]
    public static T Receiver<T>(T? value)
        where T : class => value ?? throw new NullReferenceException();

    /// <summary>A wrapper's variable that is about to be changed by an operator. Java throws for a null one.</summary>
    public static ref T? Operand<T>(ref T? variable)
        where T : struct
    {
        Receiver<object>(variable);
        return ref variable;
    }

    /// <summary>A range would report a bad end as a bad length, which a catch cannot tell from other faults.</summary>
    public static string Substring(string text, int startIndex, int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(index, text.Length, nameof(index));
        ArgumentOutOfRangeException.ThrowIfLessThan(index, startIndex, nameof(index));
        return text[startIndex..index];
    }

    private static bool IsShared(object? value) =>
        value switch
        {
            bool or Enum or byte or sbyte => true,
            char letter => letter <= 127,
            short number => number is >= -128 and <= 127,
            ushort number => number <= 127,
            int number => number is >= -128 and <= 127,
            uint number => number <= 127,
            long number => number is >= -128 and <= 127,
            ulong number => number <= 127,
            _ => false,
        };
}
