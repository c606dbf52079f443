using Plastic.Abstractions;

namespace Plastic.Runtime;

/// <summary>Makes a host's own resources for one component.</summary>
internal delegate IComponentResources ResourcesFactory(
    IComponentInstance component,
    IComponentModel model,
    IServiceProvider services
);
