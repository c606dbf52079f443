using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Plastic.Runtime;

/// <summary>
/// A factory with its context. Whoever makes one has checked that the class is a <typeparamref name="T"/>.
/// </summary>
[StackTraceHidden]
internal sealed class ClassInstantiator<T>(InstanceContext context, InstanceFactory factory) : IClassInstantiator<T>
    where T : class
{
    public InstanceContext Context { get; } = context;

    public InstanceFactory Factory { get; } = factory;

    public T NewInstance() => Unsafe.As<T>(Factory.Create(Context));

    public IClassInstantiator<T> With<TValue>(TValue value) =>
        new ClassInstantiator<T>(Context.With(typeof(TValue), value), Factory);
}
