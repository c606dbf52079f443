using Plastic.Abstractions;

namespace Plastic.LegacyApi;

/// <summary>
/// One call, as old advice sees it. A failure is an exception that the method declares. The bridge implements this.
/// </summary>
public interface IComponentMethodInvocation
{
    /// <summary>The component that was called. A static method has none, so asking is an error.</summary>
    IComponentInstance Instance { get; }

    /// <summary>The component's resources.</summary>
    IComponentResources ComponentResources { get; }

    /// <summary>The method's name.</summary>
    string MethodName { get; }

    /// <summary>The method's return type.</summary>
    Type ResultType { get; }

    /// <summary>The number of arguments.</summary>
    int ParameterCount { get; }

    /// <summary>The result so far.</summary>
    object? Result { get; }

    /// <summary>Whether an exception is held.</summary>
    bool IsFail { get; }

    /// <summary>A parameter's type.</summary>
    Type GetParameterType(int index);

    /// <summary>An argument.</summary>
    object? GetParameter(int index);

    /// <summary>Sets an argument.</summary>
    void Override(int index, object? newParameter);

    /// <summary>Runs the rest of the advice and the method.</summary>
    void Proceed();

    /// <summary>Sets the result, and clears a held exception.</summary>
    void OverrideResult(object? result);

    /// <summary>The held exception if it has that type, or null.</summary>
    T? GetThrown<T>()
        where T : Exception;

    /// <summary>Holds an exception, to be thrown when the advice ends.</summary>
    void OverrideThrown(Exception thrown);

    /// <summary>Throws the held exception, if there is one.</summary>
    void Rethrow();

    /// <summary>The method's attribute, or null.</summary>
    T? GetMethodAnnotation<T>()
        where T : Attribute;
}
