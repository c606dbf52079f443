using Plastic.Abstractions;

namespace Pages.Host;

/// <summary>What this host gives each component.</summary>
public interface IPageResources : IComponentResources
{
    /// <summary>Binds a parameter to a source of values.</summary>
    void Bind(string parameterName, Func<object?> source);

    /// <summary>Whether the parameter is bound.</summary>
    bool IsBound(string parameterName);

    /// <summary>The present value of a bound parameter.</summary>
    object? ReadParameter(string parameterName);

    /// <summary>The component's one mixin of that class.</summary>
    IRenderable GetMixinByClassName(string className);
}
