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
    private const string Namespace = "Plastic.Created";
    private const string ChooseRemedy =
        "Use CreateProxy for an interface, and CreateClass for a class that is not sealed.";

    private readonly PlasticClass _subject;
    private readonly Lazy<IClassInstantiator<T>> _instantiator;

    public NewClass(BuilderSettings settings, bool isProxy, Func<Type, IClassInstantiator<T>> instantiate)
    {
        if (isProxy)
        {
            RequireInterface(typeof(T));
        }
        else
        {
            RequireBaseClass(typeof(T));
        }

        var inputs = new List<AssemblyFile>();
        var locator = new AssemblyLocator(null);
        Transformation = new Transformation(settings, inputs, locator);
        var planner = Transformation.Planner;
        var described = planner.Describe(typeof(T));
        planner.Describe(typeof(IPlasticClass));
        var caller = isProxy ? nameof(PlasticManager.CreateProxy) : nameof(PlasticManager.CreateClass);
        planner.Current = planner.Current with { Id = caller };

        // The assembly is named after its one class.
        var name = CSharpWords.ToIdentifier(typeof(T).Name.Split('`')[0]) + (isProxy ? "Proxy" : "Subclass");
        var fullName = $"{Namespace}.{name}";
        var baseType = isProxy ? TypeRef.Object : described;
        inputs.Add(Pipeline.Reading([], () => BlankClass.Create(fullName, Namespace, name, baseType, locator)));
        _subject = planner.Begin(planner.Resolver.Find(fullName, fullName)!);
        if (isProxy)
        {
            _subject.IntroduceInterface(typeof(T));
        }

        _instantiator = new(() => instantiate(WeaveAndLoad()));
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

    private static void RequireInterface(Type type)
    {
        if (!type.IsInterface)
        {
            throw Refuse(type, "A proxy needs an interface.", ChooseRemedy);
        }
    }

    private static void RequireBaseClass(Type type)
    {
        var belongsToRuntime =
            type == typeof(ValueType)
            || type == typeof(Array)
            || type == typeof(Enum)
            || type.IsAssignableTo(typeof(Delegate));
        if (type.IsInterface || type.IsSealed || belongsToRuntime)
        {
            throw Refuse(type, "The type is an interface or cannot be subclassed.", ChooseRemedy);
        }

        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        var assembly = type.Assembly.GetName().Name!;
        var hasConstructor = type.GetConstructors(Any)
            .Any(constructor => BlankClass.Repeats(constructor.Attributes, assembly));
        var isRecord = type.GetMethod("<Clone>$", Any | BindingFlags.DeclaredOnly) is not null;
        if (!hasConstructor || isRecord)
        {
            const string Cause =
                "The class has no constructor that a subclass can call, or is a record, "
                + "whose copies would not be of the subclass.";
            throw Refuse(type, Cause, "Transform the class itself.");
        }
    }

    private static ArgumentException Refuse(Type type, string cause, string remedy) =>
        new ProblemSite(ReflectedTypes.Describe(type).ToString()).Argument(Codes.WrongType, cause, remedy);

    private Type WeaveAndLoad()
    {
        using (Transformation)
        {
            ImplementAbstractMethods();
            Transformation.Planner.Finish(_subject);
            Transformation.WeaveAndLoad(ClassKind.Created);
        }

        return Transformation.Planner.Runtime.Load(_subject.Plan.Type);
    }

    /// <summary>
    /// The class must be concrete, so each method that is still abstract gets a body that returns the default.
    /// </summary>
    private void ImplementAbstractMethods()
    {
        var seen = new List<MethodFacts>();
        var methods = _subject.Finder.Methods(_subject.Plan.Type.Self).Select(found => found.Seen).ToList();
        foreach (var method in methods.Where(found => found.IsVirtual))
        {
            if (method.IsAbstract && !seen.Exists(method.HasSignatureOf))
            {
                MethodIntroduction.Introduce(_subject, method, Modifiers.Public);
            }

            seen.Add(method);
        }
    }
}
