using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Plastic.Hosting;
using Plastic.Model;
using Plastic.Planning;
using Plastic.Runtime;

namespace Plastic;

/// <summary>Transformed assemblies, loaded into a context of their own. It is thread-safe.</summary>
public sealed class PlasticManager : IDisposable
{
    private readonly ConcurrentDictionary<Type, InstanceFactory> _factories = new();
    private readonly ConcurrentQueue<ILoadedTransformation> _created = new();
    private readonly IWeaver _weaver;
    private volatile ILoadedTransformation? _main;

    internal PlasticManager(BuilderSettings settings)
    {
        _weaver = WeaverAssembly.Require(settings.Participants);
        _main = _weaver.Transform(settings);
        Warnings = [.. _main.Planner.Warnings];
        Plan = _main.Planner.Entries;
    }

    /// <summary>
    /// The transformed assemblies, in the order added. A type in one is not the host's type of that name.
    /// </summary>
    public IReadOnlyList<Assembly> Assemblies => Main.Assemblies;

    /// <summary>What did not stop the transformation, but may matter. Each is logged as well.</summary>
    public IReadOnlyList<TransformationProblem> Warnings { get; }

    /// <summary>What the workers did, class by class, in the order of their calls.</summary>
    public IReadOnlyList<PlanEntry> Plan { get; }

    private ILoadedTransformation Main => _main ?? throw new ObjectDisposedException(nameof(PlasticManager));

    /// <summary>Starts a builder.</summary>
    public static PlasticManagerBuilder CreateBuilder() => new();

    /// <summary>The instantiator of a selected class. A generic class is named with its type arguments.</summary>
    /// <typeparam name="T">
    /// An interface or base class from an assembly that is not transformed, or <see cref="object"/>.
    /// </typeparam>
    /// <exception cref="ArgumentException">No such class was selected, or it is not a <typeparamref name="T"/>.</exception>
    public IClassInstantiator<T> GetClassInstantiator<T>(string className)
        where T : class
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(className);
        return Instantiator<T>(Main.FindClass(className));
    }

    /// <summary>
    /// Makes a subclass of <typeparamref name="T"/>, shaped by the callback. The manager's workers do not see it.
    /// </summary>
    /// <exception cref="TransformationException">The callback threw, or the class cannot be woven.</exception>
    public IClassInstantiator<T> CreateClass<T>(Action<IPlasticClass> transform)
        where T : class => Create<T>(transform, isProxy: false);

    /// <summary>
    /// Makes a class that implements the interface <typeparamref name="T"/>, shaped by the callback. Methods that it
    /// leaves alone return the default.
    /// </summary>
    /// <exception cref="TransformationException">The callback threw, or the class cannot be woven.</exception>
    public IClassInstantiator<T> CreateProxy<T>(Action<IPlasticClass> transform)
        where T : class => Create<T>(transform, isProxy: true);

    /// <summary>As <see cref="CreateClass"/>, in two steps: the class now, its instantiator later.</summary>
    public IPlasticClassTransformation<T> BeginClass<T>()
        where T : class => Begin<T>(isProxy: false);

    /// <summary>As <see cref="CreateProxy"/>, in two steps: the class now, its instantiator later.</summary>
    public IPlasticClassTransformation<T> BeginProxy<T>()
        where T : class => Begin<T>(isProxy: true);

    /// <summary>
    /// Lets go of the assemblies. With <see cref="TransformationOptions.Unloadable"/> they unload once nothing else
    /// refers to them.
    /// </summary>
    public void Dispose()
    {
        Interlocked.Exchange(ref _main, null)?.Unload();
        while (_created.TryDequeue(out var created))
        {
            created.Unload();
        }

        _factories.Clear();
    }

    private INewClass<T> Begin<T>(bool isProxy)
        where T : class
    {
        var created = _weaver.BeginClass(Main.Planner.Settings, isProxy, Instantiator<T>);
        _created.Enqueue(created.Transformation);
        return created;
    }

    private IClassInstantiator<T> Create<T>(Action<IPlasticClass> transform, bool isProxy)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(transform);
        var created = Begin<T>(isProxy);
        created.Shape(transform);
        return created.CreateInstantiator();
    }

    private ClassInstantiator<T> Instantiator<T>(Type type)
        where T : class
    {
        RequireAssignable(type, typeof(T));
        var context = WovenAssemblies.Find(type)!.Defaults.For(type);
        var factory = _factories.GetOrAdd(type, CreateFactory);
        return new ClassInstantiator<T>(context, factory);
    }

    [UnconditionalSuppressMessage("Trimming", "IL2067", Justification = Trimming.LoadTimeOnly)]
    private static InstanceFactory CreateFactory(Type type) => new(type);

    private static void RequireAssignable(Type type, Type wanted)
    {
        if (wanted.IsAssignableFrom(type))
        {
            return;
        }

        var site = new ProblemSite(ReflectedTypes.Describe(type).ToString());
        var name = ReflectedTypes.Describe(wanted);
        if (Values.HasTwin(type, wanted))
        {
            throw site.Argument(
                Codes.MixedTypes,
                $"The host's {name} is not the type of that name in the transformed assembly, "
                    + "which is loaded in its own context.",
                "Use an interface or base class from a shared assembly that is not transformed, or weave at build time."
            );
        }

        throw site.Argument(
            Codes.WrongType,
            $"The class is not a {name}.",
            "Ask for one of its interfaces or base classes."
        );
    }
}
