using System.Runtime.CompilerServices;
using Mono.Cecil;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>Finds the ways in which a type's private parts limit what other assemblies can do with it.</summary>
internal static class HiddenFacts
{
    private static readonly string[] ComAttributes =
    [
        KnownAttributes.Interop + "InterfaceTypeAttribute",
        KnownAttributes.Interop + "Marshalling.GeneratedComInterfaceAttribute",
    ];

    // Many interfaces may derive from a large one, which is then read once.
    private static readonly ConditionalWeakTable<TypeDefinition, List<MethodDefinition>> HiddenMethods = [];

    public static IEnumerable<string> Of(TypeDefinition type, BaselineFormat format)
    {
        var facts = new List<string>();
        var isFirstFormat = format == BaselineFormat.First;
        if (isFirstFormat ? type.Methods.Any(IsInternalAbstract) : HasInternalAbstractMember(type))
        {
            facts.Add(Fact.InternalAbstract);
        }

        if (type.IsInterface)
        {
            facts.AddRange(BaseInterfaceOverrides(type));
        }

        facts.AddRange(isFirstFormat ? LayoutFacts.InFirstFormat(type) : LayoutFacts.Of(type));
        if (!isFirstFormat)
        {
            facts.AddRange(InterfaceMap.FactsOf(type));
            facts.AddRange(DefaultMember(type));
            facts.AddRange(BodiesFromInternalInterfaces(type));
            facts.AddRange(SlotOrder(type));
        }

        return facts;
    }

    /// <summary>Whether the type has or inherits an abstract member that other assemblies cannot see.</summary>
    public static bool HasInternalAbstractMember(TypeDefinition type)
    {
        if (type.IsInterface)
        {
            return InterfaceHasInternalAbstractMember(type);
        }

        return type.IsAbstract && !Lineage.Of(type).InternalAbstract.IsEmpty;
    }

    private static bool InterfaceHasInternalAbstractMember(TypeDefinition type)
    {
        var all = type.Interfaces.Select(entry => entry.InterfaceType.Resolve()).OfType<TypeDefinition>().Append(type);
        var methods = all.SelectMany(one => HiddenMethods.GetValue(one, HiddenMethodsOf)).ToList();
        var supplied = methods
            .Where(method => !method.IsAbstract)
            .SelectMany(method => method.Overrides)
            .Select(target => target.Resolve());
        return methods.Where(IsInternalAbstract).Except(supplied).Any();
    }

    public static bool IsInternalAbstract(MethodDefinition method) =>
        method is { IsAbstract: true, HasOverrides: false, Name: not "<Clone>$" } && !method.IsVisible();

    private static List<MethodDefinition> HiddenMethodsOf(TypeDefinition type) =>
        [.. type.Methods.Where(method => IsInternalAbstract(method) || method.HasOverrides)];

    private static IEnumerable<string> BaseInterfaceOverrides(TypeDefinition type) =>
        from method in type.Methods
        from target in method.Overrides
        where target.DeclaringType.Resolve()?.IsVisible() != false
        let keyword = method.IsAbstract ? Fact.Reabstracts : Fact.Implements
        select $"{keyword} {InterfaceMap.Describe(target.DeclaringType, target.Name, method)}";

    // A subclass inherits such a body, which can clash with one from an interface of its own.
    private static IEnumerable<string> BodiesFromInternalInterfaces(TypeDefinition type) =>
        from entry in type.Interfaces
        where !type.IsInterface && !type.IsSealed
        let implemented = entry.InterfaceType.GetElementType() as TypeDefinition
        where implemented is not null && !implemented.IsVisible()
        from fact in BaseInterfaceOverrides(implemented)
        where Fact.KeywordOf(fact) == Fact.Implements
        select fact;

    private static IEnumerable<string> SlotOrder(TypeDefinition type)
    {
        var isCom = type.IsImport || ComAttributes.Any(name => type.FindAttribute(name) is not null);
        var slots = type.Methods.Where(method => method is { IsAbstract: true, IsStatic: false }).ToList();
        if (type.IsInterface && isCom && slots.Count > 1)
        {
            yield return $"{Fact.SlotOrder} {string.Join(", ", slots.Select(method => method.Name))}";
        }
    }

    private static IEnumerable<string> DefaultMember(TypeDefinition type)
    {
        var name = type.DefaultMemberName();
        if (name is not null && !type.Properties.Any(property => property.Name == name && property.HasParameters))
        {
            yield return $"{Fact.DefaultMember} {Literals.Of(name)}";
        }
    }
}
