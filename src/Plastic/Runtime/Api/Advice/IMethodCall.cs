using System.Reflection;

namespace Plastic;

/// <summary>
/// What plain and async advice both see of a call. <see cref="MethodCallExtensions"/> reads and sets its
/// values without boxing. Plastic implements this.
/// </summary>
/// <remarks>All calls of a method get the same attribute objects, so advice must not change them.</remarks>
public interface IMethodCall : IMethodResult, IAttributeAccess
{
    /// <summary>The object that was called; null for a static method.</summary>
    object? Instance { get; }

    /// <summary>The context of the instance; for a static method, the default context.</summary>
    IInstanceContext InstanceContext { get; }

    /// <summary>The advised method, with the type arguments of this call.</summary>
    MethodInfo Method { get; }

    /// <summary>The number of arguments.</summary>
    int ParameterCount { get; }

    /// <summary>The result; in async advice, the awaited result. Setting it clears a held exception.</summary>
    new object? ReturnValue { get; set; }

    /// <summary>
    /// An argument. Setting a <c>ref</c> or <c>out</c> argument sets the caller's variable; setting an <c>in</c>
    /// argument does not.
    /// </summary>
    object? this[int parameter] { get; set; }

    /// <summary>Holds an exception, to be thrown when the advice ends.</summary>
    void SetCheckedException(Exception exception);
}
