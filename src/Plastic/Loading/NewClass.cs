using System.Reflection;
using Plastic.Abstractions;
using Plastic.Hosting;
using Plastic.Model;
using Plastic.Planning;
using Plastic.Reading;
using Plastic.Weaving;

namespace Plastic.Loading;

/// <summary>A class made from nothing, in an assembly of its own.</summary>
internal sealed class NewClass<T> : INewClass<T>
    where T : class
{
    private readonly PlasticClass _subject;
    private readonly Lazy<IClassInstantiator<T>> _instantiator;

    public NewClass(BuilderSettings settings, bool isProxy, Func<Type, IClassInstantiator<T>> instantiate)
    {
        var type = typeof(T);
        var described = ReflectedTypes.Describe(type);
        if (
            isProxy
                ? !type.IsInterface
                : type.IsInterface
                    || type.IsSealed
                    || type == typeof(ValueType)
                    || type == typeof(Array)
                    || type.IsAssignableTo(typeof(Delegate))
                    || type == typeof(Enum)
        )
        {
            throw new ProblemSite(described.ToString()).Argument(
                Codes.WrongType,
                isProxy ? "A proxy needs an interface." : "The type is an interface or cannot be subclassed.",
                "Use CreateProxy for an interface, and CreateClass for a class that is not sealed."
            );
        }

        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        if (
            !isProxy
            && (
                !type.GetConstructors(Any)
                    .Any(constructor => BlankClass.Repeats(constructor.Attributes, type.Assembly.GetName().Name!))
                || type.GetMethod("<Clone>$", Any | BindingFlags.DeclaredOnly) is not null
            )
        )
        {
            throw new ProblemSite(described.ToString()).Argument(
                Codes.WrongType,
                "The class has no constructor that a subclass can call, or is a record, whose copies would not be of the subclass.",
                "Transform the class itself."
            );
        }

        var name = CSharpWords.ToIdentifier(type.Name.Split('`')[0]) + (isProxy ? "Proxy" : "Subclass");
        var (inputs, locator) = (new List<AssemblyFile>(), new AssemblyLocator(null));
        Transformation = new Transformation(settings, inputs, locator);
        var planner = Transformation.Planner;
        planner.Describe(type);
        planner.Describe(typeof(IPlasticClass));
        planner.Current = planner.Current with
        {
            Id = isProxy ? nameof(PlasticManager.CreateProxy) : nameof(PlasticManager.CreateClass),
        };
        var assembly = "Plastic.Created." + name;
        inputs.Add(
            Pipeline.Reading([], () =>
                BlankClass.Create(assembly, "Plastic.Created", name, isProxy ? TypeRef.Object : described, locator)
            )
        );
        _subject = planner.Begin(planner.Resolver.Find(assembly, assembly)!);
        if (isProxy)
        {
            _subject.IntroduceInterface(type);
        }

        _instantiator = new(() =>
        {
            using (Transformation)
            {
                ImplementAbstractMethods();
                planner.Finish(_subject);
                Transformation.WeaveAndLoad(ClassKind.Created);
            }

            return instantiate(planner.Runtime.Load(_subject.Plan.Type));
        });
    }

    public Transformation Transformation { get; }

    ILoadedTransformation INewClass<T>.Transformation => Transformation;

    public IPlasticClass PlasticClass => _subject;

    public void Shape(Action<IPlasticClass> transform)
    {
        Transformation.Planner.Runtime.Use(transform.Method.Module.Assembly);
        Transformation.Planner.Attempt(Transformation.Planner.Current, _subject, () => transform(_subject));
    }

    public IClassInstantiator<T> CreateInstantiator() => _instantiator.Value;

    // The class is concrete, so what the callback left abstract returns the default.
    private void ImplementAbstractMethods()
    {
        var seen = new List<MethodFacts>();
        foreach (
            var method in _subject
                .Finder.Methods(_subject.Plan.Type.Self)
                .Select(found => found.Seen)
                .Where(found => found.IsVirtual)
                .ToList()
        )
        {
            if (method.IsAbstract && !seen.Exists(method.HasSignatureOf))
            {
                MethodIntroduction.Introduce(_subject, method, Modifiers.Public);
            }

            seen.Add(method);
        }
    }
}
