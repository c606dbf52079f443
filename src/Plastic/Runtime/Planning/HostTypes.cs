using Microsoft.Extensions.Logging;
using Plastic.Abstractions;
using Plastic.Model;
using Plastic.Runtime;

namespace Plastic.Planning;

/// <summary>The types that the framework which hosts the components puts in the place of Plastic's.</summary>
internal sealed class HostTypes
{
    /// <summary>The type of the resources field.</summary>
    public Type Resources { get; set; } = typeof(IComponentResources);

    /// <summary>Null for the default resources.</summary>
    public ResourcesFactory? CreateResources { get; set; }

    /// <summary>
    /// Makes a model from the class's name, its logger and its base's model. Null for the default one.
    /// </summary>
    public Func<string, ILogger, IComponentModel?, MutableComponentModel>? CreateModel { get; set; }

    /// <summary>The interfaces that every component has besides <see cref="IComponentInstance"/>.</summary>
    public List<Type> Interfaces { get; } = [];

    /// <summary>The names of the types that decide what is woven.</summary>
    public IEnumerable<string> Names =>
        Interfaces
            .Prepend(Resources)
            .Where(type => type != typeof(IComponentResources))
            .Select(type => ReflectedTypes.Describe(type).ToString());
}
