using System.Reflection;
using Plastic.Model;

namespace Plastic.Runtime;

/// <summary>The errors of advice that misuses its invocation.</summary>
internal static class CallErrors
{
    public static Exception NoParameter(MethodInfo method, int index) =>
        new ArgumentOutOfRangeException(
            nameof(index),
            $"{Name(method)} has no parameter {index}: it has {method.GetParameters().Length}."
        );

    public static Exception WrongValue(MethodInfo method, int index, Type type, object? value) =>
        new ArgumentException(
            $"{What(index)} of {Name(method)} is {ReflectedTypes.Describe(type)}, "
                + $"and cannot take {Values.Describe(value, type)}."
        );

    public static Exception ReadAs(IMethodCall call, int index, object? value, Type wanted) =>
        new ArgumentException(
            $"{What(index)} of {Name(call.Method)} is {Values.Describe(value, wanted)}, "
                + $"and cannot be read as {ReflectedTypes.Describe(wanted)}."
        );

    public static Exception NotAnObject(MethodInfo method, int index)
    {
        var value = index == Call.Result ? method.ReturnParameter : method.GetParameters()[index];
        return new InvalidOperationException(
            $"{What(index)} of {Name(method)} is {ReflectedTypes.Describe(value)}, "
                + "which cannot be an object. Advice can pass it on, and inline advice can use it."
        );
    }

    public static Exception OutOfScope(MethodInfo method) =>
        new InvalidOperationException(
            $"{Name(method)} has returned, so its by-ref and ref-struct values are out of scope. "
                + "Proceed, and use them, before the advice returns."
        );

    public static Exception AlreadyCalled(MethodInfo method) =>
        new InvalidOperationException(
            $"{Name(method)} has returned before its stream advice starts, so its arguments cannot change. "
                + "Change them in advice from AddAdvice."
        );

    public static Exception StillProceeding(MethodInfo method) =>
        new InvalidOperationException(
            $"The items of {Name(method)} are still being enumerated. Await ProceedAsync before calling it again."
        );

    public static ref byte NoReference(MethodInfo method) =>
        throw new InvalidOperationException(
            $"{Name(method)} returns a reference, which has no default, and its advice did not proceed. "
                + "Proceed, or throw."
        );

    private static string What(int index) => index == Call.Result ? "The result" : $"Parameter {index}";

    private static string Name(MethodInfo? method)
    {
        // A mock of a call has no method.
        if (method is null)
        {
            return "the call";
        }

        var parameters = string.Join(", ", method.GetParameters().Select(ReflectedTypes.Describe));
        return $"{ReflectedTypes.Describe(method.DeclaringType!)}.{method.Name}({parameters})";
    }
}
