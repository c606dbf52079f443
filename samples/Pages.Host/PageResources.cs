using Plastic.Abstractions;

namespace Pages.Host;

/// <summary>Plastic's resources, with bindings and mixins.</summary>
public sealed class PageResources(IComponentInstance component, IComponentModel model, IServiceProvider services)
    : ComponentResources(component, model, services),
        IPageResources
{
    private readonly Dictionary<string, Func<object?>> _bindings = [];
    private readonly Dictionary<string, IRenderable> _mixins = [];

    /// <inheritdoc />
    public void Bind(string parameterName, Func<object?> source)
    {
        if (ComponentModel.GetParameterModel(parameterName) is null)
        {
            throw new ArgumentException($"{Id} has no parameter '{parameterName}'.", nameof(parameterName));
        }

        _bindings[parameterName] = source;
    }

    /// <inheritdoc />
    public bool IsBound(string parameterName) => _bindings.ContainsKey(parameterName);

    /// <inheritdoc />
    public object? ReadParameter(string parameterName) => _bindings[parameterName]();

    /// <inheritdoc />
    public IRenderable GetMixinByClassName(string className)
    {
        if (!_mixins.TryGetValue(className, out var mixin))
        {
            // The component's own assembly is the transformed one, at load time too.
            var type = Component.GetType().Assembly.GetType(className, throwOnError: true)!;
            mixin = (IRenderable)Activator.CreateInstance(type)!;
            _mixins.Add(className, mixin);
        }

        return mixin;
    }
}
