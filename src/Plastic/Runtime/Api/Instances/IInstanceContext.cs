namespace Plastic;

/// <summary>The values and services that an instance was made with. Plastic implements this.</summary>
public interface IInstanceContext
{
    /// <summary>The instance's class.</summary>
    Type InstanceType { get; }

    /// <summary>The value added with <see cref="IClassInstantiator{T}.With"/>, else the service.</summary>
    /// <exception cref="InvalidOperationException">There is neither.</exception>
    T Get<T>();
}
