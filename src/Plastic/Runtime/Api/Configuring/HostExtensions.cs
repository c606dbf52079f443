using Microsoft.Extensions.Logging;
using Plastic.Abstractions;
using Plastic.Model;

namespace Plastic;

/// <summary>Lets the framework that hosts the components give them types of its own.</summary>
public static class HostExtensions
{
    /// <summary>
    /// Gives each component the host's resources. The resources field has their type, and
    /// <see cref="IInstanceContext.Get{T}"/> finds them under it.
    /// </summary>
    /// <typeparam name="TResources">The host's interface.</typeparam>
    /// <param name="builder">The builder.</param>
    /// <param name="create">
    /// Makes them from the component, its model and its services, before any of the component's constructors runs.
    /// </param>
    public static PlasticManagerBuilder UseComponentResources<TResources>(
        this PlasticManagerBuilder builder,
        Func<IComponentInstance, IComponentModel, IServiceProvider, TResources> create
    )
        where TResources : class, IComponentResources
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(create);
        RequirePublicInterface(typeof(TResources), nameof(UseComponentResources));
        return builder.Change(settings =>
        {
            RequireFirst(settings.Host.CreateResources, nameof(UseComponentResources));
            settings.Host.Resources = typeof(TResources);
            settings.Host.CreateResources = (component, model, services) =>
                create(component, model, services)
                ?? throw GaveNull(nameof(UseComponentResources), model.ComponentClassName);
        });
    }

    /// <summary>Gives each class the host's model, which every worker is then handed.</summary>
    /// <typeparam name="TModel">The host's model.</typeparam>
    /// <param name="builder">The builder.</param>
    /// <param name="create">Makes it from the class's name, its logger, and its base's model or null.</param>
    public static PlasticManagerBuilder UseComponentModel<TModel>(
        this PlasticManagerBuilder builder,
        Func<string, ILogger, TModel?, TModel> create
    )
        where TModel : MutableComponentModel
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(create);
        return builder.Change(settings =>
        {
            RequireFirst(settings.Host.CreateModel, nameof(UseComponentModel));
            settings.Host.CreateModel = (className, logger, parent) =>
                create(className, logger, ParentAs<TModel>(parent, className))
                ?? throw GaveNull(nameof(UseComponentModel), className);
        });
    }

    /// <summary>
    /// Gives every component an interface, with a public virtual method for workers to extend for each of its methods.
    /// It may be called for several interfaces.
    /// </summary>
    /// <typeparam name="TComponent">The host's interface.</typeparam>
    public static PlasticManagerBuilder UseComponentInterface<TComponent>(this PlasticManagerBuilder builder)
        where TComponent : class
    {
        ArgumentNullException.ThrowIfNull(builder);
        RequirePublicInterface(typeof(TComponent), nameof(UseComponentInterface));
        return builder.Change(settings => settings.Host.Interfaces.Add(typeof(TComponent)));
    }

    private static TModel? ParentAs<TModel>(IComponentModel? parent, string className)
        where TModel : class
    {
        if (parent is not (null or TModel))
        {
            throw new ProblemSite(className).Invalid(
                Codes.WrongHost,
                $"The model of its base class, {parent.ComponentClassName}, is no {typeof(TModel)}.",
                "Weave both classes with the same UseComponentModel."
            );
        }

        return (TModel?)parent;
    }

    private static void RequirePublicInterface(Type type, string call)
    {
        if (!type.IsInterface || !type.IsVisible)
        {
            throw new ProblemSite().Argument(
                Codes.WrongHost,
                $"{call} is given {type}, which is no public interface.",
                $"Name the host's interface as the type argument: {call}<IMine>."
            );
        }
    }

    private static void RequireFirst(Delegate? earlier, string call)
    {
        if (earlier is not null)
        {
            throw new ProblemSite().Invalid(
                Codes.WrongHost,
                $"{call} is called twice, and components have one host.",
                "Remove one of the calls."
            );
        }
    }

    private static InvalidOperationException GaveNull(string call, string className) =>
        new ProblemSite(className).Invalid(Codes.WrongHost, $"The function of {call} gave null.", "Return an object.");
}
