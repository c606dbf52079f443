using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Plastic.Model;

namespace Plastic.Planning;

/// <summary>Answers attribute queries from descriptions, and makes the instances.</summary>
internal abstract class AttributeSet(Planner planner) : IAttributeAccess
{
    private const BindingFlags Instance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    public Planner Planner { get; } = planner;

    public bool HasAttribute<T>()
        where T : Attribute => Matching(typeof(T)).Count > 0;

    public T? GetAttribute<T>()
        where T : Attribute => Matching(typeof(T)) is [var first, ..] ? (T)Create(first, typeof(T)) : null;

    public IReadOnlyList<T> GetAttributes<T>()
        where T : Attribute => Matching(typeof(T)).ConvertAll(attribute => (T)Create(attribute, typeof(T)));

    /// <summary>The own attributes, then those of each member that this one inherits from, nearest first.</summary>
    protected abstract IEnumerable<AttributeFacts[]> Levels();

    /// <summary>
    /// Notes a query for the warning about attributes out of reach. Advice may go on asking after that.
    /// </summary>
    protected void NoteQuery(TypeRef wanted, AttributePlaces places, IEnumerable<AttributeFacts> found)
    {
        if (Planner.NotesQueries && !Planner.IsLoaded)
        {
            Planner.AttributeQueries.Add(wanted, Planner.Current, places, found);
        }
    }

    /// <summary>What kind of member this is.</summary>
    protected virtual AttributePlaces Place =>
        this switch
        {
            IPlasticClass => AttributePlaces.Class,
            PlasticField { Plan.Facts.IsStatic: true } => AttributePlaces.StaticField,
            PlasticField => AttributePlaces.Field,
            PlasticMethod { Facts.IsConstructor: false } method => PlaceOf(method.Facts) | AttributePlaces.Accessor,
            IMethodParameter => AttributePlaces.Parameter,
            _ => AttributePlaces.Constructor,
        };

    protected static AttributePlaces PlaceOf(MethodFacts method) =>
        method.IsStatic ? AttributePlaces.StaticMethod : AttributePlaces.Method;

    private List<AttributeFacts> Matching(Type wanted)
    {
        var name = ReflectedTypes.Describe(wanted);
        var found = new List<AttributeFacts>();
        var isOwnLevel = true;
        foreach (var level in Levels())
        {
            var nearer = found.Count;
            foreach (var attribute in level)
            {
                if (IsMatch(attribute) && (isOwnLevel || IsInherited(attribute, found.Take(nearer))))
                {
                    found.Add(attribute);
                }
            }

            isOwnLevel = false;
        }

        NoteQuery(name, Place, found);
        return found;

        bool IsMatch(AttributeFacts attribute) =>
            attribute.Type.Equals(name)
            || (!wanted.IsSealed && Planner.Resolver.Lineage(attribute.Type).Contains(name));
    }

    /// <summary>
    /// Whether a base's attribute counts. Unless it allows several uses, a nearer one of its type hides it.
    /// </summary>
    private bool IsInherited(AttributeFacts attribute, IEnumerable<AttributeFacts> nearer)
    {
        if (!Usage(attribute, "Inherited", true))
        {
            return false;
        }

        return Usage(attribute, "AllowMultiple", false) || !nearer.Any(other => other.Type.Equals(attribute.Type));
    }

    private bool Usage(AttributeFacts attribute, string setting, bool otherwise)
    {
        var usage = Planner
            .Resolver.Lineage(attribute.Type)
            .Select(type =>
                AttributeFacts.Find(Planner.Resolver.Require(type).Attributes, "System.AttributeUsageAttribute")
            )
            .FirstOrDefault(found => found is not null);
        return usage?.Named.FirstOrDefault(named => named.Name == setting)?.Value.Value as bool? ?? otherwise;
    }

    private object Create(AttributeFacts attribute, Type wanted)
    {
        if (attribute.Error is not null)
        {
            throw new ProblemSite().Invalid(
                Codes.MissingDependency,
                $"The arguments of [{attribute.Type}] cannot be read: {attribute.Error}",
                "Put the assembly that has their types beside the target."
            );
        }

        var type = attribute.Type.Equals(ReflectedTypes.Describe(wanted)) ? wanted : Original(attribute.Type, wanted);
        var constructor = FindConstructor(type, attribute.ParameterTypes);
        if (constructor is null || !wanted.IsAssignableFrom(type))
        {
            throw new ProblemSite().Invalid(
                Codes.MixedTypes,
                $"The worker's [{wanted.Name}] does not fit the [{attribute.Type}] that the assembly was built with.",
                "Build both against one version of the attribute."
            );
        }

        var arguments = Array.ConvertAll(attribute.Arguments, argument => Value(argument, type));
        var instance = constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null);
        foreach (var named in attribute.Named)
        {
            SetMember(instance, named.Name, Value(named.Value, type));
        }

        return instance;
    }

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = Trimming.KeptByWeaver)]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = Trimming.KeptByWeaver)]
    private static ConstructorInfo? FindConstructor(Type type, TypeRef[] parameterTypes)
    {
        // Metadata gives a generic attribute's parameters as its definition declares them.
        var definition = type.IsGenericType ? type.GetGenericTypeDefinition() : type;
        foreach (var constructor in definition.GetConstructors(Instance))
        {
            var declared = constructor
                .GetParameters()
                .Select(parameter => ReflectedTypes.Describe(parameter.ParameterType));
            if (declared.SequenceEqual(parameterTypes))
            {
                return (ConstructorInfo)type.GetMemberWithSameMetadataDefinitionAs(constructor);
            }
        }

        return null;
    }

    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = Trimming.KeptByWeaver)]
    private static void SetMember(object instance, string name, object? value)
    {
        var type = instance.GetType();
        if (type.GetField(name, Instance) is { } field)
        {
            field.SetValue(instance, value);
            return;
        }

        var property = Array.Find(type.GetProperties(Instance), candidate => candidate.Name == name)!;
        property.SetValue(instance, value, BindingFlags.DoNotWrapExceptions, null, null, null);
    }

    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = Trimming.AlreadyNamed)]
    private object? Value(AttributeValue argument, Type attributeType)
    {
        switch (argument.Value)
        {
            case TypeRef type:
                return Planner.TypeOf(type);
            case AttributeValue[] items:
                var array = Array.CreateInstance(Original(argument.Type.Element, attributeType), items.Length);
                for (var i = 0; i < items.Length; i++)
                {
                    array.SetValue(Value(items[i], attributeType), i);
                }

                return array;
            case { } number when CSharpWords.AliasOf(argument.Type.Name) is null:
                return Enum.ToObject(Original(argument.Type, attributeType), number);
            default:
                return argument.Value;
        }
    }

    // A host that references the target has its own copy of the target's attributes, and that is the copy it asks for.
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = Trimming.KeptByWeaver)]
    [UnconditionalSuppressMessage("Trimming", "IL2057", Justification = Trimming.KeptByWeaver)]
    private Type Original(TypeRef type, Type near) =>
        ReflectedTypes.Build(type, named =>
            near.Assembly.GetType(named.Name)
            ?? Type.GetType(named.Name)
            ?? Planner.Runtime.LoadOriginal(Planner.Resolver.Require(named))
        );
}
