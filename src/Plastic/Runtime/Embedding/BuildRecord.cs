using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Embedding;

internal sealed record RecordedClass(TypeRef Type, List<WorkerCall> Calls);

/// <summary>What a build embeds: its modules, what the workers asked, and the resolver's answers.</summary>
internal sealed record BuildRecord(
    List<TypeRef> Modules,
    string Settings,
    List<RecordedClass> Classes,
    RecordedTypes Types
)
{
    /// <summary>The format that is written. Every earlier one must stay readable.</summary>
    public const int Version = 1;

    public static BuildRecord Of(TypeResolver resolver, List<ClassPlan> plans, List<TypeRef> modules, string settings)
    {
        // Advice may ask a method for its attributes long after planning, so those answers are fetched now.
        foreach (var plan in plans)
        {
            var lineage = resolver.Lineage(plan.Type.Self).Select(resolver.Require).ToList();
            var mentioned = lineage
                .SelectMany(type => AttributesOf(type, resolver.MembersOf(type)))
                .SelectMany(TypesIn)
                .Concat(plan.Methods.SelectMany(method => method.Facts.Throws));
            foreach (
                var type in mentioned
                    .SelectMany(found => found.Parts())
                    .Where(part => part.Kind == TypeKind.Named)
                    .Distinct()
            )
            {
                for (var facts = resolver.Find(type.Name, type.Assembly); facts?.Base is not null; )
                {
                    facts = resolver.Find(facts.Base.Name, facts.Base.Assembly);
                }
            }
        }

        return new BuildRecord(
            modules,
            settings,
            plans.ConvertAll(plan => new RecordedClass(plan.Type.Self, plan.Calls)),
            new RecordedTypes(resolver.Types, resolver.Members, resolver.Usages)
        );
    }

    /// <summary>The modules, the classes that workers changed, and the attributes on the selected classes.</summary>
    public IEnumerable<TypeRef> ReflectedTypes(TypeResolver resolver) =>
        Classes
            .Select(recorded => resolver.Require(recorded.Type))
            .SelectMany(type => AttributesOf(type, resolver.MembersOf(type)))
            .SelectMany(TypesIn)
            .Where(type =>
                type.Kind == TypeKind.Named
                && !type.Name.StartsWith("System.", StringComparison.Ordinal)
                && !type.Name.Contains('<')
                && resolver.Find(type.Name, type.Assembly) is not null
            )
            .Concat(Modules)
            .Concat(Classes.Where(recorded => recorded.Calls.Count > 0).Select(recorded => recorded.Type))
            .DistinctBy(type => type.Name);

    private static IEnumerable<AttributeFacts> AttributesOf(TypeFacts type, MemberFacts members) =>
        type
            .Attributes.Concat(members.Fields.SelectMany(field => field.Attributes))
            .Concat(
                members.Methods.SelectMany(method =>
                    method.Attributes.Concat(method.Parameters.SelectMany(parameter => parameter.Attributes))
                )
            );

    private static IEnumerable<TypeRef> TypesIn(AttributeFacts attribute) =>
        attribute
            .Arguments.Concat(attribute.Named.Select(named => named.Value))
            .SelectMany(TypesIn)
            .Prepend(attribute.Type);

    private static IEnumerable<TypeRef> TypesIn(AttributeValue value) =>
        value.Value switch
        {
            TypeRef type => [type],
            AttributeValue[] items => items.SelectMany(TypesIn).Prepend(value.Type.Element),
            _ => [value.Type],
        };
}
