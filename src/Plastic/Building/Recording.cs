using System.Reflection;
using Plastic.Embedding;
using Plastic.Model;
using Plastic.Planning;
using Plastic.Plans;
using Plastic.Starting;

namespace Plastic.Building;

/// <summary>Collects the <see cref="BuildRecord"/> of a planner whose workers have run.</summary>
internal sealed class Recording(Planner planner, List<Type> modules)
{
    private TypeResolver Resolver => planner.Resolver;

    /// <param name="loaded">The assemblies that were loaded for the workers.</param>
    public BuildRecord Record(IEnumerable<Assembly> loaded)
    {
        foreach (var plan in planner.Plans)
        {
            AskAboutAttributes(plan.Type, plan.Methods.SelectMany(method => method.Facts.Throws));
            AskAboutFields(plan.Type);
        }

        var identities = new ObjectIdentities(planner.Settings);
        var classes = planner.Plans.ConvertAll(plan => new RecordedClass(
            plan.Type.Self,
            plan.Calls,
            plan.Slots.ToDictionary(slot => slot.Key, slot => identities.Of(slot.Value))
        ));
        return new BuildRecord(
            modules.ConvertAll(planner.Describe),
            SettingsText.Of(planner.Settings),
            classes,
            new RecordedTypes(Resolver.Types, Resolver.Members, Resolver.Usages),
            Builds(loaded)
        );
    }

    /// <summary>
    /// What start-up reaches by reflection: the modules, the changed classes, and all their attributes.
    /// </summary>
    public IEnumerable<TypeRef> ReflectedTypes()
    {
        var attributeTypes = planner
            .Plans.SelectMany(plan => AttributesOf(plan.Type))
            .SelectMany(TypesIn)
            .Where(IsUserType);
        var changed = planner.Plans.Where(IsReachedByName).Select(plan => plan.Type.Self);
        return attributeTypes.Concat(modules.Select(planner.Describe)).Concat(changed).DistinctBy(type => type.Name);
    }

    /// <summary>Taking a handle is no call, and a handle finds its member by name too.</summary>
    private static bool IsReachedByName(ClassPlan plan) =>
        plan.Calls.Count > 0
        || plan.Fields.Exists(field => field.HasHandle || field.HasRawHandle)
        || plan.Methods.Exists(method => method.HasHandle);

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

    /// <summary>A new version of one of these does not make the workers newer.</summary>
    private static bool IsPlatform(string assembly) =>
        AssemblyNames.IsFramework(assembly)
        || assembly.StartsWith("Microsoft.Extensions.", StringComparison.Ordinal)
        || assembly.StartsWith("Microsoft.AspNetCore.", StringComparison.Ordinal);

    private RecordedBuilds Builds(IEnumerable<Assembly> loaded)
    {
        var participants = planner.Settings.Participants;
        var own = participants
            .Select(participant => participant.Assembly)
            .Concat(modules.Select(type => type.Assembly));
        var libraries = loaded.Where(assembly => !assembly.IsDynamic && !IsPlatform(assembly.GetName().Name!));
        var builds = own.Union(libraries).Select(AssemblyBuild.Of).OrderBy(build => build.Name, StringComparer.Ordinal);
        return new RecordedBuilds(
            AssemblyBuild.PlasticVersion,
            participants.ToDictionary(
                participant => participant.Id,
                participant => participant.Assembly.GetName().Name!
            ),
            [.. builds]
        );
    }

    /// <summary>
    /// Advice may ask for attributes long after planning. A trimmed program could not answer by reflection.
    /// </summary>
    private void AskAboutAttributes(TypeFacts type, IEnumerable<TypeRef> exceptions)
    {
        var lineage = Resolver.Lineage(type.Self).Select(Resolver.Require).ToList();
        var mentioned = lineage.SelectMany(AttributesOf).SelectMany(TypesIn).Concat(exceptions);
        foreach (
            var part in mentioned
                .SelectMany(found => found.Parts())
                .Where(part => part.Kind == TypeKind.Named)
                .Distinct()
        )
        {
            var facts = Resolver.Find(part.Name, part.Assembly);
            while (facts?.Base is { } parent)
            {
                facts = Resolver.Find(parent.Name, parent.Assembly);
            }
        }
    }

    /// <summary>
    /// Only the IL tells whether a field can be intercepted, and a later worker may ask about any field.
    /// </summary>
    private void AskAboutFields(TypeFacts type)
    {
        foreach (var field in Resolver.MembersOf(type).Fields.Where(field => !field.IsStatic))
        {
            Resolver.UsageOf(type, field);
        }
    }

    private bool IsUserType(TypeRef type)
    {
        var isFrameworkOrGenerated =
            type.Name.StartsWith("System.", StringComparison.Ordinal) || type.Name.Contains('<');
        return type.Kind == TypeKind.Named
            && !isFrameworkOrGenerated
            && Resolver.Find(type.Name, type.Assembly) is not null;
    }

    private IEnumerable<AttributeFacts> AttributesOf(TypeFacts type)
    {
        var members = Resolver.MembersOf(type);
        return type
            .Attributes.Concat(members.Fields.SelectMany(field => field.Attributes))
            .Concat(members.Groups.SelectMany(group => group.Attributes))
            .Concat(members.Methods.SelectMany(method => method.Attributes))
            .Concat(
                members.Methods.SelectMany(method => method.Parameters).SelectMany(parameter => parameter.Attributes)
            );
    }
}
