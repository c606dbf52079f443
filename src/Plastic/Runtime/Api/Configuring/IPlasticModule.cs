using Plastic.Abstractions;

namespace Plastic;

/// <summary>A reusable set-up of workers, for load time and build time alike.</summary>
[NotTransformed]
public interface IPlasticModule
{
    /// <summary>Adds the module's namespaces, workers and options.</summary>
    void Configure(PlasticManagerBuilder builder);
}
