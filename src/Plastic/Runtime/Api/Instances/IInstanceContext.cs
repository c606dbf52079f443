namespace Plastic;

/// <summary>The values and services that an instance was made with. Plastic implements this.</summary>
public interface IInstanceContext
{
    /// <summary>The instance's class.</summary>
    Type InstanceType { get; }

    /// <summary>
    /// The value added with <see cref="IClassInstantiator{T}.With"/>, or else the service. Services come from the scope
    /// that made the instance with <c>AddTransformed</c>. Any other instance asks the scope that is current at this
    /// call, and then the provider given to <see cref="PlasticManagerBuilder.UseServices"/>.
    /// </summary>
    /// <exception cref="InvalidOperationException">There is neither.</exception>
    T Get<T>();
}
