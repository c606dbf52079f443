using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Plastic.Abstractions;
using Plastic.Extensibility;
using Plastic.LegacyApi;

namespace Plastic.Bridge.Adapters;

/// <summary>A Plastic method in the old API.</summary>
internal sealed class LegacyMethod(IPlasticMethod method, LegacyClass owner) : ITransformMethod
{
    public TransformMethodSignature Signature => field ??= owner.SignatureOf(method);

    public string Name => method.Description.MethodName;

    public string MethodIdentifier =>
        method.MethodIdentifier + (method.Location is { } location ? $" (at {location})" : "");

    public bool IsOverride => method.IsOverride;

    public T? GetAnnotation<T>()
        where T : Attribute => method.WithoutPropertyAttributes().GetAttribute<T>();

    public T? GetParameterAnnotation<T>(int index)
        where T : Attribute
    {
        if (index < 0 || index >= method.Parameters.Count)
        {
            throw new ArgumentOutOfRangeException(
                nameof(index),
                $"{method.MethodIdentifier} has no parameter {index}."
            );
        }

        return method.Parameters[index].GetAttribute<T>();
    }

    public IMethodAccess GetAccess() => new Access(method.GetHandle());

    public void AddAdvice(IComponentMethodAdvice advice)
    {
        ArgumentNullException.ThrowIfNull(advice);
        method.AddAdvice(new LegacyAdvice(advice));
    }

    public void AddOperationBefore(IComponentInstanceOperation operation) => AddOperation(operation, before: true);

    public void AddOperationAfter(IComponentInstanceOperation operation) => AddOperation(operation, before: false);

    public int CompareTo(ITransformMethod? other) => Signature.CompareTo(other?.Signature);

    public override string ToString() => MethodIdentifier;

    private void AddOperation(IComponentInstanceOperation operation, bool before)
    {
        ArgumentNullException.ThrowIfNull(operation);
        if (Signature.Modifiers.HasFlag(Modifiers.Static))
        {
            throw new InvalidOperationException(
                $"{method.MethodIdentifier} is static, and an operation needs a component. Use AddAdvice."
            );
        }

        method.AddAdvice(new Operation(operation, before));
    }

    [StackTraceHidden]
    private sealed class Operation(IComponentInstanceOperation operation, bool before) : IMethodAdvice
    {
        public void Advise(IMethodInvocation invocation)
        {
            var instance = (IComponentInstance)invocation.Instance!;
            if (before)
            {
                operation.Invoke(instance);
                invocation.Proceed();
            }
            else
            {
                invocation.Proceed();
                operation.Invoke(instance);
            }
        }
    }

    [StackTraceHidden]
    private sealed class Access(IMethodHandle handle) : IMethodAccess
    {
        public IMethodInvocationResult Invoke(object? target, params object?[] arguments)
        {
            var value = handle.Invoke(target, arguments, out var held);
            return held is null ? new Returned(value) : new Failed(held);
        }
    }

    private sealed class Returned(object? value) : IMethodInvocationResult
    {
        public object? ReturnValue => value;

        public bool IsFail => false;

        public T? GetThrown<T>()
            where T : Exception => null;

        public void Rethrow() { }
    }

    [StackTraceHidden]
    private sealed class Failed(Exception held) : IMethodInvocationResult
    {
        public object? ReturnValue => null;

        public bool IsFail => true;

        public T? GetThrown<T>()
            where T : Exception => held as T;

        public void Rethrow() => ExceptionDispatchInfo.Throw(held);
    }
}
