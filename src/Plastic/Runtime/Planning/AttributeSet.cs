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

    private List<AttributeFacts> Matching(Type wanted)
    {
        var name = ReflectedTypes.Describe(wanted);
        var found = new List<AttributeFacts>();
        var inherited = false;
        foreach (var level in Levels())
        {
            var nearer = found.Count;
            foreach (var attribute in level)
            {
                if (
                    (
                        attribute.Type.Equals(name)
                        || (!wanted.IsSealed && Planner.Resolver.Lineage(attribute.Type).Contains(name))
                    )
                    && (
                        !inherited
                        || (
                            Usage(attribute, "Inherited", true)
                            && (
                                Usage(attribute, "AllowMultiple", false)
                                || !found.Take(nearer).Any(other => other.Type.Equals(attribute.Type))
                            )
                        )
                    )
                )
                {
                    found.Add(attribute);
                }
            }

            inherited = true;
        }

        return found;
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
        var constructor = Array.Find(
            type.IsGenericType
                ? type.GetGenericTypeDefinition().GetConstructors(Instance)
                : type.GetConstructors(Instance),
            candidate =>
                candidate
                    .GetParameters()
                    .Select(parameter => ReflectedTypes.Describe(parameter.ParameterType))
                    .SequenceEqual(attribute.ParameterTypes)
        );
        if (constructor is null || !wanted.IsAssignableFrom(type))
        {
            throw new ProblemSite().Invalid(
                Codes.MixedTypes,
                $"The worker's [{wanted.Name}] does not fit the [{attribute.Type}] that the assembly was built with.",
                "Build both against one version of the attribute."
            );
        }

        constructor = (ConstructorInfo)type.GetMemberWithSameMetadataDefinitionAs(constructor);
        var instance = constructor.Invoke(
            BindingFlags.DoNotWrapExceptions,
            null,
            Array.ConvertAll(attribute.Arguments, argument => Value(argument, type)),
            null
        );
        foreach (var named in attribute.Named)
        {
            if (type.GetField(named.Name, Instance) is { } field)
            {
                field.SetValue(instance, Value(named.Value, type));
            }
            else
            {
                Array
                    .Find(type.GetProperties(Instance), property => property.Name == named.Name)!
                    .SetValue(instance, Value(named.Value, type), BindingFlags.DoNotWrapExceptions, null, null, null);
            }
        }

        return instance;
    }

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
    private Type Original(TypeRef type, Type near) =>
        ReflectedTypes.Build(type, named =>
            near.Assembly.GetType(named.Name)
            ?? Type.GetType(named.Name)
            ?? Planner.Runtime.LoadOriginal(Planner.Resolver.Require(named))
        );
}
