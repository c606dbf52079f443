using Plastic.Abstractions;

namespace Pages.Host;

/// <summary>
/// The host's members on the interfaces that workers are handed, so that an old worker needs no cast.
/// </summary>
public static class PageExtensions
{
    /// <inheritdoc cref="PageModel.AddRenderPhase"/>
    public static void AddRenderPhase(this IMutableComponentModel model, Type phase) =>
        ((PageModel)model).AddRenderPhase(phase);

    /// <inheritdoc cref="PageModel.AddMixinClassName"/>
    public static void AddMixinClassName(this IMutableComponentModel model, string mixinClassName) =>
        ((PageModel)model).AddMixinClassName(mixinClassName);

    /// <inheritdoc cref="IPageResources.Bind"/>
    public static void Bind(this IComponentResources resources, string parameterName, Func<object?> source) =>
        ((IPageResources)resources).Bind(parameterName, source);

    /// <inheritdoc cref="IPageResources.IsBound"/>
    public static bool IsBound(this IComponentResources resources, string parameterName) =>
        ((IPageResources)resources).IsBound(parameterName);

    /// <inheritdoc cref="IPageResources.ReadParameter"/>
    public static object? ReadParameter(this IComponentResources resources, string parameterName) =>
        ((IPageResources)resources).ReadParameter(parameterName);

    /// <inheritdoc cref="IPageResources.GetMixinByClassName"/>
    public static IRenderable GetMixinByClassName(this IComponentResources resources, string className) =>
        ((IPageResources)resources).GetMixinByClassName(className);
}
