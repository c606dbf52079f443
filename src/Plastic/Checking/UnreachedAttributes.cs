using Mono.Cecil;
using Plastic.Model;
using Plastic.Planning;
using Plastic.Reading;

namespace Plastic.Checking;

/// <summary>
/// Warns of each use of an attribute that some worker looks for, in a place where no worker can find it. Such a use
/// does nothing, which for an attribute that guards access is a hole.
/// </summary>
internal sealed class UnreachedAttributes
{
    private readonly Planner _planner;
    private readonly List<AttributeQuery> _queries;
    private readonly Describer _describer = new();
    private readonly Dictionary<TypeRef, AttributeQuery?> _queryByAttribute = [];

    // Not the planner's resolver, because a build embeds all of that one's answers.
    private readonly TypeResolver _resolver;

    private UnreachedAttributes(Planner planner, CecilTypeSource source)
    {
        _planner = planner;
        _resolver = new TypeResolver(source);
        var inputs = source.Catalog.Inputs.Select(module => module.Assembly.Name.Name).ToHashSet();
        _queries = [.. planner.AttributeQueries.All.Where(query => !IsFrameworks(query.Type, inputs))];
    }

    /// <summary>Call this when the workers have run.</summary>
    public static List<TransformationProblem> Find(Planner planner, CecilTypeSource source)
    {
        var search = new UnreachedAttributes(planner, source);

        // A worker that threw has not asked all that it would have.
        if (search._queries.Count == 0 || planner.Problems.Count > 0)
        {
            return [];
        }

        var uses = source.Catalog.Inputs.SelectMany(AttributeUse.AllIn);
        return [.. uses.Select(search.Check).OfType<TransformationProblem>()];
    }

    /// <summary>The framework's attributes, such as [Obsolete], have their own effect wherever they stand.</summary>
    private static bool IsFrameworks(TypeRef attribute, HashSet<string> inputs)
    {
        var assembly = attribute.Assembly ?? "";
        var isMicrosofts = assembly.StartsWith("Microsoft.", StringComparison.Ordinal) || assembly == "FSharp.Core";
        return attribute.Name.StartsWith("System.", StringComparison.Ordinal)
            || assembly == "Plastic.Abstractions"
            || (isMicrosofts && !inputs.Contains(assembly));
    }

    private TransformationProblem? Check(AttributeUse use)
    {
        var attribute = _describer.Type(use.Attribute.AttributeType);
        if (QueryFor(attribute) is not { } query || GeneratedCode.IsCopy(use))
        {
            return null;
        }

        if (use.Type is null)
        {
            return Warning(new ProblemSite(), attribute, query, Obstacles.Assembly);
        }

        var written = GeneratedCode.WrittenTypeAround(use.Type);
        var facts = _resolver.Require(_describer.Type(written));
        if (IsExcluded(facts) || WasFound(use, attribute))
        {
            return null;
        }

        var obstacle = GeneratedCode.ObstacleOf(use) ?? ObstacleOf(use, facts, attribute, query.Places);
        if (obstacle is null)
        {
            return null;
        }

        var site = new ProblemSite(facts.Self.ToString(), NameOf(use), LocationOf(use));
        return Warning(site, attribute, query, obstacle);
    }

    private static TransformationProblem Warning(
        ProblemSite site,
        TypeRef attribute,
        AttributeQuery query,
        Obstacle obstacle
    )
    {
        var cause = $"[{attribute}] does nothing here, because no worker can reach it: {obstacle.Reason}.";
        return (site with { Worker = query.Worker }).Problem(Codes.UnreachedAttribute, cause, obstacle.Remedy);
    }

    /// <summary>The queries for an attribute and for its base classes, as one; null if there are none.</summary>
    private AttributeQuery? QueryFor(TypeRef attribute)
    {
        if (_queryByAttribute.TryGetValue(attribute, out var known))
        {
            return known;
        }

        var lineage = KnownLineage(attribute);
        AttributeQuery? merged = null;
        foreach (var query in _queries.Where(query => lineage.Contains(query.Type)))
        {
            merged = merged is null ? query : merged with { Places = merged.Places | query.Places };
        }

        _queryByAttribute[attribute] = merged;
        return merged;
    }

    /// <summary>A type and its bases, as far as they are found. A type that no worker needs may lack a base.</summary>
    private List<TypeRef> KnownLineage(TypeRef type)
    {
        var lineage = new List<TypeRef>();
        for (var current = type; current is not null; )
        {
            lineage.Add(current);
            current = _resolver.Find(current.Name, current.Assembly)?.Base?.Substitute(current.Arguments);
        }

        return lineage;
    }

    private bool IsExcluded(TypeFacts type)
    {
        var hasAllBases = type.IsInterface || KnownLineage(type.Self)[^1].Is("System.Object");
        return hasAllBases && ClassSelection.IsMarkedNotTransformed(type, _resolver);
    }

    private Obstacle? ObstacleOf(AttributeUse use, TypeFacts type, TypeRef attribute, AttributePlaces places)
    {
        if (_planner.PlanOf(type) is null)
        {
            return Obstacles.OfUnselectedType(type, KnownLineage(type.Self), _planner.Settings.Namespaces);
        }

        if (type.IsStatic && !places.HasFlag(AttributePlaces.StaticClass))
        {
            return Obstacles.StaticClass;
        }

        return MayHaveStoppedEarly(use, type, attribute) ? null : Obstacles.OfMember(use, places);
    }

    /// <summary>
    /// A worker often looks on a class or on its methods, and on the other only if it finds nothing. If it always
    /// found something, it has never asked about the other, though it would.
    /// </summary>
    private bool MayHaveStoppedEarly(AttributeUse use, TypeFacts type, TypeRef attribute)
    {
        if (use.Target is TypeDefinition)
        {
            var methods = ListedMembers.Methods(_planner.Resolver.MembersOf(type));
            return methods.Length > 0 && methods.All(method => WasFound(method.Attributes, attribute));
        }

        var classes = _planner.Resolver.Lineage(type.Self).Select(_planner.Resolver.Require);
        return use.Target is MethodDefinition { IsConstructor: false }
            && classes.Any(found => WasFound(found.Attributes, attribute));
    }

    /// <summary>A use in a class that is not selected is still found through a subclass that inherits it.</summary>
    private bool WasFound(AttributeUse use, TypeRef attribute)
    {
        var type = _resolver.Require(_describer.Type(use.Type!));
        if (use.Target is TypeDefinition)
        {
            var described = _planner.Resolver.Types.Values.Where(type.Equals);
            return WasFound(described.SelectMany(found => found!.Attributes), attribute);
        }

        var members = _planner.Resolver.Members.GetValueOrDefault(type);
        return members is not null && WasFound(AttributesOn(use, members), attribute);
    }

    private bool WasFound(IEnumerable<AttributeFacts> candidates, TypeRef attribute) =>
        candidates.Any(found => found.Type.Equals(attribute) && _planner.AttributeQueries.WasFound(found));

    /// <summary>What planning was told of the attributes on a use's target.</summary>
    private static IEnumerable<AttributeFacts> AttributesOn(AttributeUse use, MemberFacts members)
    {
        var methods = Describing(use.Member!, members);
        return use.Target switch
        {
            MethodDefinition => methods.SelectMany(method => method.Attributes),
            ParameterDefinition parameter => methods.SelectMany(method =>
                method.Parameters[parameter.Index].Attributes
            ),
            EventDefinition => methods.SelectMany(method => method.GroupAttributes),
            PropertyDefinition property => methods
                .SelectMany(method => method.GroupAttributes)
                .Concat(
                    members.Groups.Where(group => group.Name == property.Name).SelectMany(group => group.Attributes)
                ),
            _ => [],
        };
    }

    /// <summary>The description of a method, or those of the accessors of a property or event.</summary>
    private static MethodFacts[] Describing(IMemberDefinition member, MemberFacts members)
    {
        MethodDefinition?[] definitions = member switch
        {
            MethodDefinition method => [method],
            PropertyDefinition property => [property.GetMethod, property.SetMethod],
            EventDefinition declared => [declared.AddMethod, declared.RemoveMethod],
            _ => [],
        };
        var tokens = definitions.Select(definition => definition?.MetadataToken.ToInt32()).ToList();
        return Array.FindAll(members.Methods, method => tokens.Contains(method.Token));
    }

    private string? NameOf(AttributeUse use)
    {
        if (use.Member is not MethodDefinition method)
        {
            return use.Member is TypeDefinition ? null : GeneratedCode.WrittenName(use.Member!.Name);
        }

        var signature = _describer.Signature(method) with { Name = GeneratedCode.WrittenName(method.Name) };
        return signature.ShortText;
    }

    /// <summary>Symbols have lines only for code, so a member without any gets the first line of its type.</summary>
    private SourceLocation? LocationOf(AttributeUse use)
    {
        var members = _resolver.MembersOf(_resolver.Require(_describer.Type(use.Type!)));
        var methods = Describing(use.Member!, members).Concat(members.Methods);
        return methods.Select(method => method.Location).FirstOrDefault(location => location is not null);
    }
}
