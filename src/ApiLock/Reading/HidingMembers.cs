using System.Collections.Immutable;
using Mono.Cecil;
using Mono.Collections.Generic;
using PublicApiGenerator;
using BindingFlags = System.Reflection.BindingFlags;

namespace Plastic.Tool.Api.Reading;

/// <summary>
/// Says which members PublicApiGenerator marks <c>new</c>. It asks the generator's questions, with their oddities, of
/// an index instead of every member of every base.
/// </summary>
internal sealed class HidingMembers
{
    private static readonly Func<Collection<MethodDefinition>, MethodReference, MethodDefinition?> FindByParameters =
        typeof(ApiGenerator)
            .Assembly.GetTypes()
            .Select(type => type.GetMethod("GetMethodIgnoringReturnType", BindingFlags.Public | BindingFlags.Static))
            .Single(method => method is not null)!
            .CreateDelegate<Func<Collection<MethodDefinition>, MethodReference, MethodDefinition?>>();

    private readonly Dictionary<TypeDefinition, ILookup<string, MethodDefinition>> _declared = [];
    private readonly Dictionary<
        TypeDefinition,
        ImmutableDictionary<string, ImmutableStack<IMemberDefinition>>
    > _chains = [];

    public bool Hides(IMemberDefinition member) =>
        member switch
        {
            MethodDefinition { IsConstructor: true } => false,
            MethodDefinition { SemanticsAttributes: not MethodSemanticsAttributes.None } accessor => HidesDirectly(
                accessor
            ),
            MethodDefinition method => HidesDirectly(method)
                || InChain(method).Any(other => HasSameTypes(method, other)),
            _ => !InChain(member).IsEmpty,
        };

    // A key is equal for all members that the generator may take for the same, and for few others.
    private static string KeyOf(IMemberDefinition member)
    {
        if (member is not MethodDefinition method)
        {
            return $"{member.MetadataToken.TokenType} {member.Name}";
        }

        var types = method.Parameters.Select(parameter => KeyOf(parameter.ParameterType));
        return $"{method.Name}({string.Join(',', types)})";
    }

    private static string KeyOf(TypeReference type) =>
        type switch
        {
            GenericParameter => "!",
            GenericInstanceType generic =>
                $"{generic.Name}<{string.Join(',', generic.GenericArguments.Select(KeyOf))}>",
            FunctionPointerType => "*",
            TypeSpecification specification => KeyOf(specification.ElementType) + "*",
            _ => type.FullName,
        };

    // The generator compares these by reference.
    private static bool HasSameTypes(MethodDefinition method, IMemberDefinition other) =>
        other is MethodDefinition inherited
        && method
            .Parameters.Zip(inherited.Parameters)
            .All(pair => pair.First.ParameterType == pair.Second.ParameterType);

    // The generator looks in the listed interfaces, or in the base class and the types that it is nested in.
    private bool HidesDirectly(MethodDefinition method)
    {
        var type = method.DeclaringType;
        if (type.IsInterface)
        {
            var interfaces = type.Interfaces.Select(entry => entry.InterfaceType.Resolve()).OfType<TypeDefinition>();
            return interfaces.Any(one => MetadataResolver.GetMethod(Lookalikes(method, one), method) is not null);
        }

        var searched = method.IsVirtual ? null : type.BaseType;
        while (searched?.Resolve() is { } definition)
        {
            if (FindByParameters(Lookalikes(method, definition), method) is not null)
            {
                return true;
            }

            searched = searched.DeclaringType;
        }

        return false;
    }

    private Collection<MethodDefinition> Lookalikes(MethodDefinition method, TypeDefinition type)
    {
        if (!_declared.TryGetValue(type, out var methods))
        {
            methods = type.Methods.ToLookup(one => KeyOf((IMemberDefinition)one));
            _declared.Add(type, methods);
        }

        return [.. methods[KeyOf((IMemberDefinition)method)]];
    }

    private ImmutableStack<IMemberDefinition> InChain(IMemberDefinition member) =>
        ChainOf(member.DeclaringType.BaseType, depth: 0).GetValueOrDefault(KeyOf(member), []);

    // The generator also follows base classes, until one has type arguments or is in another assembly.
    private ImmutableDictionary<string, ImmutableStack<IMemberDefinition>> ChainOf(TypeReference? start, int depth)
    {
        Limits.CheckInheritance(depth);
        if (start is not TypeDefinition type)
        {
            return ImmutableDictionary<string, ImmutableStack<IMemberDefinition>>.Empty;
        }

        if (!_chains.TryGetValue(type, out var chain))
        {
            var table = ChainOf(type.BaseType, depth + 1).ToBuilder();
            foreach (var member in MemberHomes.MembersOf(type))
            {
                var key = KeyOf(member);
                table[key] = table.GetValueOrDefault(key, []).Push(member);
            }

            chain = table.ToImmutable();
            _chains.Add(type, chain);
        }

        return chain;
    }
}
