using Mono.Cecil;
using Plastic.Model;
using Plastic.Planning;

namespace Plastic.Checking;

/// <summary>Why no worker can reach an attribute, and what to do about it.</summary>
internal sealed record Obstacle(string Reason, string Remedy);

/// <summary>The reasons for which an attribute is out of the workers' reach.</summary>
internal static class Obstacles
{
    private const string MoveToClass = "Move the code to a selected class, or remove the attribute.";

    private static readonly (AttributePlaces Place, string Name)[] PlaceNames =
    [
        (AttributePlaces.Class, "classes"),
        (AttributePlaces.Field, "instance fields"),
        (AttributePlaces.StaticField, "static fields"),
        (AttributePlaces.Method, "instance methods"),
        (AttributePlaces.StaticMethod, "static methods"),
        (AttributePlaces.Constructor, "constructors"),
        (AttributePlaces.Parameter, "the parameters of methods"),
    ];

    public static Obstacle Assembly { get; } =
        new("it is on the assembly or its module", "Put it on the classes or members that it is meant for.");

    public static Obstacle StaticClass { get; } =
        new(
            "the class is static, and AddWorker skips static classes",
            "Look for the attribute in a transformer, with AddTransformer, or make the class not static."
        );

    public static Obstacle ExtensionProperty { get; } =
        new("it is on an extension property", "Put it on the property's accessors.");

    public static Obstacle NestedFunction(string kind, string outer) =>
        new($"it is on a {kind} in {outer}", $"Turn the {kind} into a method of a selected class.");

    public static Obstacle OfUnselectedType(TypeFacts type, List<TypeRef> lineage, List<string> namespaces)
    {
        if (type.IsInterface)
        {
            return new Obstacle(
                "the type is an interface, whose attributes do not pass to the classes that implement it",
                "Put the attribute on those classes or their members."
            );
        }

        if (type.IsValueType)
        {
            return new Obstacle(type.IsEnum ? "the type is an enum" : "the type is a struct", MoveToClass);
        }

        if (lineage.Exists(ancestor => ancestor.Is("System.Delegate")))
        {
            return new Obstacle("the type is a delegate", MoveToClass);
        }

        if (lineage.Exists(ancestor => ancestor.Is("System.Attribute")))
        {
            return new Obstacle("the class is an attribute, and those are never selected", MoveToClass);
        }

        if (type.IsComImport)
        {
            return new Obstacle("the class is a [ComImport], which has no code of its own", MoveToClass);
        }

        if (ClassSelection.IsInNamespaces(type.Name, namespaces))
        {
            return new Obstacle("the class is compiler-generated, and those are never selected", MoveToClass);
        }

        var outermost = type.Name.Split('+')[0];
        var dot = outermost.LastIndexOf('.');
        var space = dot < 0 ? "the global namespace" : $"the namespace '{outermost[..dot]}'";
        return new Obstacle(
            $"{space} is not selected",
            "Move the class to a selected namespace, select its own with AddNamespace, or mark it [NotTransformed]."
        );
    }

    /// <summary>For a use in a class that the workers saw. Null if one of them looked in such a place.</summary>
    public static Obstacle? OfMember(AttributeUse use, AttributePlaces places) =>
        use.Target switch
        {
            TypeDefinition => Unless(AttributePlaces.Class, places, "a class"),
            FieldDefinition { IsStatic: true } => Unless(AttributePlaces.StaticField, places, "a static field"),
            FieldDefinition => Unless(AttributePlaces.Field, places, "a field"),
            MethodDefinition { IsConstructor: true, IsStatic: true } => Elsewhere(places, "a static constructor"),
            MethodDefinition { IsConstructor: true } => Unless(AttributePlaces.Constructor, places, "a constructor"),
            MethodDefinition { IsStatic: true } => Unless(AttributePlaces.StaticMethod, places, "a static method"),
            MethodDefinition => Unless(AttributePlaces.Method, places, "a method"),
            ParameterDefinition parameter => OfParameter(parameter, (MethodDefinition)use.Member!, places),
            PropertyDefinition property => OfProperty(property, places),
            EventDefinition declared => OfAccessors(declared.AddMethod, places, "an event"),
            MethodReturnType => Elsewhere(places, "a return value"),
            _ => Elsewhere(places, "a type parameter"),
        };

    private static Obstacle? OfParameter(ParameterDefinition parameter, MethodDefinition method, AttributePlaces places)
    {
        var target = $"the parameter '{parameter.Name}'";
        if (!method.IsConstructor)
        {
            return Unless(AttributePlaces.Parameter, places, target);
        }

        var fields = method.DeclaringType.Fields;
        if (fields.Any(field => field.Name == $"<{parameter.Name}>P"))
        {
            return Unless(AttributePlaces.Field, places, $"{target}, which counts as a field");
        }

        var obstacle = Elsewhere(places, $"{target} of a constructor");
        var isPositional = fields.Any(field => field.Name == GeneratedNames.BackingField(parameter.Name));
        return isPositional ? obstacle with { Remedy = "For a record's property, write [property: ...]." } : obstacle;
    }

    private static Obstacle? OfProperty(PropertyDefinition property, AttributePlaces places)
    {
        var storage = property.DeclaringType.Fields.FirstOrDefault(field =>
            field.Name == GeneratedNames.BackingField(property.Name)
        );
        if (storage is null)
        {
            var kind = property.HasParameters ? "an indexer" : "a property that is not an auto-property";
            return OfAccessors(property.GetMethod ?? property.SetMethod, places, kind);
        }

        var asField = storage.IsStatic ? AttributePlaces.StaticField : AttributePlaces.Field;
        var target = storage.IsStatic ? "a static auto-property" : "an auto-property";
        var obstacle = Unless(asField | AttributePlaces.AutoAccessor, places, $"{target}, which counts as a field");
        if (obstacle is null || (places & (AttributePlaces.Method | AttributePlaces.StaticMethod)) == 0)
        {
            return obstacle;
        }

        return obstacle with
        {
            Remedy =
                "Put it on the accessors, or let the worker opt in with "
                + "GetMethodsWithAttribute<T>(includeAutoProperties: true).",
        };
    }

    private static Obstacle? OfAccessors(MethodDefinition? accessor, AttributePlaces places, string target)
    {
        var asMethod = accessor is { IsStatic: true } ? AttributePlaces.StaticMethod : AttributePlaces.Method;
        if (!places.HasFlag(asMethod))
        {
            return Elsewhere(places, target);
        }

        if (places.HasFlag(AttributePlaces.Accessor))
        {
            return null;
        }

        return new Obstacle(
            $"it is on {target}, and an old worker sees only the attributes of the accessors themselves",
            "Put it on the accessors."
        );
    }

    private static Obstacle? Unless(AttributePlaces reaching, AttributePlaces places, string target) =>
        (places & reaching) != 0 ? null : Elsewhere(places, target);

    private static Obstacle Elsewhere(AttributePlaces places, string target)
    {
        var asked = PlaceNames.Where(known => places.HasFlag(known.Place)).Select(known => known.Name);
        return new Obstacle(
            $"it is on {target}, and workers look for it only on {string.Join(" and ", asked)}",
            "Move the attribute, or let a worker look for it here too."
        );
    }
}
