using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;
using Plastic.Abstractions;
using Plastic.Extensibility;
using Plastic.LegacyApi;

namespace Plastic.Bridge.Adapters;

/// <summary>A Plastic invocation in the old API.</summary>
[StackTraceHidden]
internal sealed class LegacyInvocation(IMethodInvocation invocation) : IComponentMethodInvocation
{
    /// <summary>In a read-only field, because a lambda at the call would be tested for null on each call.</summary>
    public static readonly Func<IMethodInvocation, LegacyInvocation> Create = shown => new LegacyInvocation(shown);

    // Reflection copies the array each time. The table is weak, so it keeps no assembly from unloading.
    private static readonly ConditionalWeakTable<MethodInfo, ParameterInfo[]> Parameters = [];

    public IComponentInstance Instance =>
        invocation.Instance as IComponentInstance
        ?? throw new InvalidOperationException(
            $"{invocation.Method.DeclaringType}.{MethodName} is static, so the call has no component."
        );

    public IComponentResources ComponentResources => Instance.ComponentResources;

    public string MethodName => invocation.Method.Name;

    public Type ResultType => invocation.Method.ReturnType;

    public int ParameterCount => invocation.ParameterCount;

    public object? Result => invocation.ReturnValue;

    public bool IsFail => invocation.DidThrowCheckedException;

    public Type GetParameterType(int index)
    {
        var parameters = Parameters.GetValue(invocation.Method, static method => method.GetParameters());
        if (index < 0 || index >= parameters.Length)
        {
            throw new ArgumentOutOfRangeException(
                nameof(index),
                $"{invocation.Method.DeclaringType}.{MethodName} has no parameter {index}."
            );
        }

        return parameters[index].ParameterType;
    }

    public object? GetParameter(int index) => invocation[index];

    public void Override(int index, object? newParameter) => invocation[index] = newParameter;

    public void Proceed() => invocation.Proceed();

    public void OverrideResult(object? result) => invocation.ReturnValue = result;

    public T? GetThrown<T>()
        where T : Exception => invocation.GetCheckedException<T>();

    public void OverrideThrown(Exception thrown) => invocation.SetCheckedException(thrown);

    public void Rethrow() => invocation.Rethrow();

    public T? GetMethodAnnotation<T>()
        where T : Attribute => invocation.WithoutPropertyAttributes().GetAttribute<T>();
}
