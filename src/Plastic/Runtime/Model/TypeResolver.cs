using System.Reflection;

namespace Plastic.Model;

/// <summary>
/// The one way from planning to types. It keeps each answer, which is what a build embeds. It is thread-safe,
/// because advice may go on asking about attributes after the classes have loaded.
/// </summary>
internal sealed class TypeResolver(ITypeSource source)
{
    private readonly object _gate = new();

    public Dictionary<string, TypeFacts?> Types { get; } = [];

    public Dictionary<TypeFacts, MemberFacts> Members { get; } = [];

    public Dictionary<string, FieldUsage> Usages { get; } = [];

    /// <summary>The interfaces that workers have added so far.</summary>
    public Dictionary<TypeFacts, List<TypeRef>> IntroducedInterfaces { get; } = [];

    public static string KeyOf(string name, string? assembly) => $"{name}|{assembly}";

    public static string KeyOf(TypeFacts type, FieldFacts field) => $"{type.Name}|{field.StorageName}";

    public TypeFacts? Find(string name, string? assembly) =>
        Remember(Types, KeyOf(name, assembly), () => source.Find(name, assembly));

    public MemberFacts MembersOf(TypeFacts type) => Remember(Members, type, () => source.MembersOf(type));

    public FieldUsage UsageOf(TypeFacts type, FieldFacts field) =>
        Remember(Usages, KeyOf(type, field), () => source.UsageOf(type, field));

    public TypeFacts Require(TypeRef type)
    {
        if (type.Kind == TypeKind.Array)
        {
            return Require(TypeRef.Core("Array", false));
        }

        return Find(type.Name, type.Assembly)
            ?? throw new ProblemSite().Invalid(
                Codes.MissingDependency,
                $"The type {type} is not in its assembly, {type.Assembly}.",
                "Use the version of that dependency that the assembly was built against."
            );
    }

    /// <summary>The type and its base classes, nearest first, with type arguments in place.</summary>
    public IEnumerable<TypeRef> Lineage(TypeRef type)
    {
        for (var current = type; current is not null; current = Require(current).Base?.Substitute(current.Arguments))
        {
            yield return current;
        }
    }

    /// <summary>Every interface of a type, inherited and introduced ones included.</summary>
    public List<TypeRef> InterfacesOf(TypeRef type)
    {
        var found = new List<TypeRef>();
        void Visit(TypeRef current)
        {
            var facts = Require(current);
            foreach (var declared in facts.Interfaces.Concat(IntroducedInterfaces.GetValueOrDefault(facts) ?? []))
            {
                var contract = declared.Substitute(current.Arguments);
                if (!found.Contains(contract))
                {
                    found.Add(contract);
                    Visit(contract);
                }
            }
        }

        foreach (var current in Lineage(type))
        {
            Visit(current);
        }

        return found;
    }

    public bool Derives(TypeRef type, string baseName) => Lineage(type).Any(current => current.Name == baseName);

    public bool IsRefStruct(TypeRef type) =>
        type.IsValueType && CSharpWords.AliasOf(type.Name) is null && Require(type).IsRefStruct;

    /// <summary>Whether a value can go where another type is wanted, with no conversion and no boxing.</summary>
    public bool IsAssignable(TypeRef from, TypeRef to) =>
        from.Equals(to) || (from.IsReference && to.IsReference && IsSubtype(from, to));

    /// <summary>Whether a value, boxed if need be, is an instance of a reference type.</summary>
    public bool IsSubtype(TypeRef from, TypeRef to)
    {
        if (to.Is("System.Object") || from.Equals(to))
        {
            return true;
        }

        if (from.Kind == TypeKind.Array && HoldsElementsLike(from, to))
        {
            return IsAssignable(from.Element, to.Element);
        }

        if (to.Kind != TypeKind.Named || from.IsParameter)
        {
            return false;
        }

        var supertypes = Lineage(from).Concat(Require(to).IsInterface ? InterfacesOf(from) : []);
        return supertypes.Any(supertype => FitsByVariance(supertype, to));
    }

    /// <summary>
    /// Whether the other type is an array of the same rank, or one of the interfaces that a vector has.
    /// </summary>
    private static bool HoldsElementsLike(TypeRef array, TypeRef other) =>
        other.Kind == TypeKind.Array ? array.Number == other.Number : array.Number == 0 && IsListInterface(other);

    private static bool IsListInterface(TypeRef type) =>
        type.Name
            is "System.Collections.Generic.IEnumerable`1"
                or "System.Collections.Generic.ICollection`1"
                or "System.Collections.Generic.IList`1"
                or "System.Collections.Generic.IReadOnlyCollection`1"
                or "System.Collections.Generic.IReadOnlyList`1";

    private bool FitsByVariance(TypeRef from, TypeRef to)
    {
        if (!from.Is(to.Name))
        {
            return false;
        }

        for (var i = 0; i < from.Arguments.Length; i++)
        {
            var fits = (Require(to).TypeParameters[i].Flags & GenericParameterAttributes.VarianceMask) switch
            {
                GenericParameterAttributes.Covariant => IsAssignable(from.Arguments[i], to.Arguments[i]),
                GenericParameterAttributes.Contravariant => IsAssignable(to.Arguments[i], from.Arguments[i]),
                _ => from.Arguments[i].Equals(to.Arguments[i]),
            };
            if (!fits)
            {
                return false;
            }
        }

        return true;
    }

    private TValue Remember<TKey, TValue>(Dictionary<TKey, TValue> answers, TKey key, Func<TValue> ask)
        where TKey : notnull
    {
        lock (_gate)
        {
            if (!answers.TryGetValue(key, out var answer))
            {
                answer = ask();
                answers[key] = answer;
            }

            return answer;
        }
    }
}
