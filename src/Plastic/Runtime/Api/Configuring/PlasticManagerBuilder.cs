using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;
using Plastic.Extensibility;
using Plastic.Model;
using Plastic.Planning;

namespace Plastic;

/// <summary>Collects what to transform and how. It makes one manager, and is locked after that.</summary>
public sealed class PlasticManagerBuilder
{
    /// <summary>A transformer that is added without an id gets this one, with a number.</summary>
    internal const string TransformerPrefix = "Transformer";

    private readonly BuilderSettings _settings = new();
    private bool _finished;

    internal PlasticManagerBuilder() { }

    /// <summary>Whether the builder is given to the modules of an assembly that is woven at build time.</summary>
    internal bool IsForBuild { get; init; }

    private string NextTransformerId =>
        $"{TransformerPrefix}{_settings.Participants.Count(participant => participant.Transformer is not null) + 1}";

    /// <summary>
    /// Adds an assembly to transform at load time. The file is never changed or kept locked. Dependencies that the
    /// host has are shared; others load from beside the file. A build weaves its own assembly, and ignores this.
    /// </summary>
    public PlasticManagerBuilder AddAssembly(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        return Change(settings => settings.AssemblyPaths.Add(path));
    }

    /// <summary>
    /// Selects the classes of a namespace and of those below it. With none added, every class is selected.
    /// </summary>
    public PlasticManagerBuilder AddNamespace(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return Change(settings => settings.Namespaces.Add(name));
    }

    /// <summary>Adds a transformer, which sees each selected class, bases before subclasses.</summary>
    public PlasticManagerBuilder AddTransformer(Action<IPlasticClass> transform) =>
        AddTransformer(NextTransformerId, transform);

    /// <summary>Adds a transformer, which sees each selected class, bases before subclasses.</summary>
    [OverloadResolutionPriority(-1)]
    public PlasticManagerBuilder AddTransformer(IPlasticClassTransformer transformer) =>
        AddTransformer(NextTransformerId, transformer);

    /// <summary>Adds a transformer with an id and constraints, as <see cref="AddWorker"/> has.</summary>
    public PlasticManagerBuilder AddTransformer(string id, Action<IPlasticClass> transform, params string[] constraints)
    {
        ArgumentNullException.ThrowIfNull(transform);
        var checkedTransform = LambdaExtensions.Synchronous(
            transform,
            $"The transformer '{id}'",
            "Do its work before it returns."
        );
        return Add(id, constraints, checkedTransform, null, transform.Method.Module.Assembly);
    }

    /// <summary>Adds a transformer with an id and constraints, as <see cref="AddWorker"/> has.</summary>
    public PlasticManagerBuilder AddTransformer(
        string id,
        IPlasticClassTransformer transformer,
        params string[] constraints
    )
    {
        ArgumentNullException.ThrowIfNull(transformer);
        return Add(id, constraints, transformer.Transform, null, transformer.GetType().Assembly);
    }

    /// <summary>
    /// Adds a worker. It sees each selected class that is not static, and those classes become components.
    /// </summary>
    /// <param name="id">Names the worker in constraints, errors and reports.</param>
    /// <param name="worker">The worker.</param>
    /// <param name="constraints">
    /// Workers run in the order added, moved by <c>before:Id</c> and <c>after:Id</c>; <c>*</c> is a wildcard.
    /// </param>
    public PlasticManagerBuilder AddWorker(
        string id,
        IComponentClassTransformWorker2 worker,
        params string[] constraints
    )
    {
        ArgumentNullException.ThrowIfNull(worker);
        var written = (worker as IWorkerAdapter)?.AdaptedWorker ?? worker;
        return Add(id, constraints, null, worker, written.GetType().Assembly);
    }

    /// <summary>Lets a module configure this builder, at once.</summary>
    public PlasticManagerBuilder AddModule(IPlasticModule module)
    {
        ArgumentNullException.ThrowIfNull(module);
        return Change(_ => module.Configure(this));
    }

    /// <summary>
    /// Adds a listener, which is told of each class that is about to load. It is not used at build time.
    /// </summary>
    public PlasticManagerBuilder AddListener(Action<ClassLoading> listener)
    {
        ArgumentNullException.ThrowIfNull(listener);
        return Change(settings => settings.Listeners.Add(listener));
    }

    /// <summary>
    /// Adds a hook that is given each class with its instantiator, and returns that or the result of its <c>With</c>.
    /// Instances made by <c>new</c> get these values too.
    /// </summary>
    public PlasticManagerBuilder ConfigureInstantiators(
        Func<Type, IClassInstantiator<object>, IClassInstantiator<object>> configure
    )
    {
        ArgumentNullException.ThrowIfNull(configure);
        return Change(settings => settings.InstantiatorHooks.Add(configure));
    }

    /// <summary>Switches options on, in addition to those already on.</summary>
    public PlasticManagerBuilder Enable(TransformationOptions options) =>
        Change(settings => settings.Options |= options);

    /// <summary>Sets the services behind every instance context.</summary>
    public PlasticManagerBuilder UseServices(IServiceProvider services)
    {
        ArgumentNullException.ThrowIfNull(services);
        return Change(settings => settings.Services = services);
    }

    /// <summary>Sets where warnings go, and where each component model gets its logger.</summary>
    public PlasticManagerBuilder UseLoggerFactory(ILoggerFactory loggerFactory)
    {
        ArgumentNullException.ThrowIfNull(loggerFactory);
        return Change(settings => settings.Logging = loggerFactory);
    }

    /// <summary>
    /// Keeps woven assemblies in a folder, so that a later start with the same input skips weaving and compiling.
    /// Whoever can write there can run code in the process.
    /// </summary>
    public PlasticManagerBuilder UseCache(string directory)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(directory);
        return Change(settings => settings.CacheDirectory = directory);
    }

    /// <summary>Runs the workers, weaves the assemblies and loads them into a context of their own.</summary>
    /// <exception cref="TransformationException">Lists everything that stopped it.</exception>
    public PlasticManager Create()
    {
        if (IsForBuild)
        {
            throw new ProblemSite().Invalid(
                Codes.BadModule,
                "The module calls Create() on the builder that it was given.",
                "Remove that call: the build weaves with the builder once Configure has returned."
            );
        }

        return new PlasticManager(Finish());
    }

    internal BuilderSettings Finish()
    {
        Change(_ => _finished = true);
        return _settings;
    }

    internal PlasticManagerBuilder Add(
        string id,
        string[] constraints,
        Action<IPlasticClass>? transformer,
        IComponentClassTransformWorker2? worker,
        Assembly assembly
    )
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(id);
        ArgumentNullException.ThrowIfNull(constraints);
        foreach (var constraint in constraints)
        {
            ArgumentNullException.ThrowIfNull(constraint, nameof(constraints));
        }

        return Change(settings =>
            settings.Participants.Add(new Participant(id, [.. constraints], transformer, worker, assembly))
        );
    }

    internal PlasticManagerBuilder Change(Action<BuilderSettings> change)
    {
        if (_finished)
        {
            throw new InvalidOperationException(
                "The builder is locked: it has been used. Start another with PlasticManager.CreateBuilder()."
            );
        }

        change(_settings);
        return this;
    }
}
