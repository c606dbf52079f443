using System.Diagnostics;
using System.Runtime.CompilerServices;
using Plastic.Abstractions;

namespace Plastic;

/// <summary>Workers, advice and conduits as lambdas.</summary>
public static class LambdaExtensions
{
    /// <summary>As <see cref="PlasticManagerBuilder.AddWorker"/>.</summary>
    public static PlasticManagerBuilder AddWorker(
        this PlasticManagerBuilder builder,
        string id,
        Action<IPlasticClass, ITransformationSupport, IMutableComponentModel> worker,
        params string[] constraints
    )
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(worker);
        return builder.Add(
            id,
            constraints,
            null,
            new Worker(Synchronous(worker, $"The worker '{id}'", "Do its work before it returns.")),
            worker.Method.Module.Assembly
        );
    }

    /// <summary>
    /// As <see cref="IPlasticMethod.AddAdvice"/>. An <c>async</c> lambda is refused: it belongs in
    /// <see cref="AddAsyncAdvice"/>.
    /// </summary>
    public static IPlasticMethod AddAdvice(this IPlasticMethod method, Action<IMethodInvocation> advice)
    {
        ArgumentNullException.ThrowIfNull(method);
        ArgumentNullException.ThrowIfNull(advice);
        return method.AddAdvice(
            new Advice(Synchronous(advice, $"The advice for {method.MethodIdentifier}", "Use AddAsyncAdvice."))
        );
    }

    /// <summary>As <see cref="IPlasticMethod.AddAsyncAdvice"/>.</summary>
    public static IPlasticMethod AddAsyncAdvice(
        this IPlasticMethod method,
        Func<IAsyncMethodInvocation, ValueTask> advice
    )
    {
        ArgumentNullException.ThrowIfNull(method);
        ArgumentNullException.ThrowIfNull(advice);
        return method.AddAsyncAdvice(new AsyncAdvice(advice));
    }

    /// <summary>As <see cref="IPlasticMethod.AddStreamAdvice"/>.</summary>
    public static IPlasticMethod AddStreamAdvice(this IPlasticMethod method, Func<IStreamInvocation, ValueTask> advice)
    {
        ArgumentNullException.ThrowIfNull(method);
        ArgumentNullException.ThrowIfNull(advice);
        return method.AddStreamAdvice(new StreamAdvice(advice));
    }

    /// <summary>As <see cref="IPlasticField.SetConduit"/>.</summary>
    public static IPlasticField SetConduit<T>(
        this IPlasticField field,
        Func<object, IInstanceContext, T> read,
        Action<object, IInstanceContext, T> write
    )
    {
        ArgumentNullException.ThrowIfNull(field);
        ArgumentNullException.ThrowIfNull(read);
        ArgumentNullException.ThrowIfNull(write);
        return field.SetConduit(new Conduit<T>(read, write));
    }

    /// <summary>The lambda that this advice was made of, if any.</summary>
    internal static Delegate? LambdaOf(object advice) => (advice as Advice)?.Lambda;

    /// <summary>Returns the callback, unless it is <c>async void</c>.</summary>
    internal static T Synchronous<T>(T callback, string what, string remedy)
        where T : Delegate
    {
        if (callback.Method.IsDefined(typeof(AsyncStateMachineAttribute), inherit: false))
        {
            throw new ArgumentException($"{what} is async void, so nothing would wait for it. {remedy}");
        }

        return callback;
    }

    private sealed class Worker(Action<IPlasticClass, ITransformationSupport, IMutableComponentModel> transform)
        : IComponentClassTransformWorker2
    {
        public void Transform(
            IPlasticClass plasticClass,
            ITransformationSupport support,
            IMutableComponentModel model
        ) => transform(plasticClass, support, model);
    }

    [StackTraceHidden]
    private sealed class Advice(Action<IMethodInvocation> advise) : IMethodAdvice
    {
        // The escape proof follows only read-only fields.
        private readonly Action<IMethodInvocation> _advise = advise;

        public Delegate Lambda => _advise;

        public void Advise(IMethodInvocation invocation) => _advise(invocation);
    }

    [StackTraceHidden]
    private sealed class AsyncAdvice(Func<IAsyncMethodInvocation, ValueTask> advise) : IAsyncMethodAdvice
    {
        private readonly Func<IAsyncMethodInvocation, ValueTask> _advise = advise;

        public ValueTask AdviseAsync(IAsyncMethodInvocation invocation) => _advise(invocation);
    }

    [StackTraceHidden]
    private sealed class StreamAdvice(Func<IStreamInvocation, ValueTask> advise) : IStreamAdvice
    {
        public ValueTask AdviseAsync(IStreamInvocation invocation) => advise(invocation);
    }

    [StackTraceHidden]
    private sealed class Conduit<T>(Func<object, IInstanceContext, T> read, Action<object, IInstanceContext, T> write)
        : IFieldConduit<T>
    {
        public T Get(object instance, IInstanceContext context) => read(instance, context);

        public void Set(object instance, IInstanceContext context, T value) => write(instance, context, value);
    }
}
