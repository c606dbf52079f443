using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Plastic.Bridge.Bodies.Java.Helpers;

/// <summary>Java's <c>==</c> and <c>throw</c>.</summary>
internal static class JavaObjects
{
    /// <summary>Java keeps one object for each enum constant, boolean and small integer.</summary>
    public static bool Same(object? left, object? right) =>
        ReferenceEquals(left, right) || (IsShared(left) && left!.Equals(right));

    /// <summary>Throws the exception with the frames that it has. It returns only null, for the caller to throw.</summary>
    [StackTraceHidden]
    public static Exception Rethrow(Exception? exception)
    {
        if (exception is not null)
        {
            ExceptionDispatchInfo.Throw(exception);
        }

        return null!;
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
