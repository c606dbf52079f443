using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Mono.Cecil;

namespace Plastic.Tool.Api.Reading;

/// <summary>A method of an interface, and the class that lists the interface.</summary>
internal sealed record InterfaceMethod(TypeDefinition Implementer, TypeReference Interface, MethodDefinition Method);

/// <summary>
/// What a class declares and inherits, by name. Each table extends that of the base class and shares its memory, so
/// neither a long chain of classes nor many subclasses of a large one read a base again.
/// </summary>
internal sealed class Lineage
{
    private static readonly ConditionalWeakTable<TypeDefinition, Lineage> Known = [];

    private readonly TypeDefinition _type;
    private readonly int _depth;
    private readonly int _genericBases;
    private readonly int[] _argumentDepths;

    // The highest class that gets this one's type parameters as they are, from base to base.
    private readonly Lineage _top;
    private readonly Dictionary<string, HashSet<string>> _openSignatures = [];
    private bool? _isPartlyUnknown;

    private Lineage(TypeDefinition type, int subclasses)
    {
        Limits.CheckInheritance(subclasses);
        _type = type;
        Base = type.BaseType?.Resolve() is { } parent ? Of(parent, subclasses + 1) : null;
        _depth = Base is null ? 0 : Base._depth + 1;
        Limits.CheckInheritance(_depth);
        _genericBases = (Base?._genericBases ?? 0) + (type.BaseType is GenericInstanceType ? 1 : 0);
        Limits.CheckGenericInheritance(type.Name, _genericBases);
        _argumentDepths = ArgumentDepths.Of(type, Base?._argumentDepths ?? []);
        _top = Base is not null && PassesParametersOn(type.BaseType!) ? Base._top : this;
    }

    public Lineage? Base { get; }

    /// <summary>Whether the class, a base class or one of their interfaces is in a missing assembly.</summary>
    public bool IsPartlyUnknown =>
        _isPartlyUnknown ??=
            _type
                .Interfaces.Select(entry => entry.InterfaceType.Resolve())
                .Append(_type)
                .OfType<TypeDefinition>()
                .Any(MissingTypes.IsPlaceholder)
            || Base?.IsPartlyUnknown == true;

    // The methods that other assemblies can override, by signature or else by name.
    private ImmutableDictionary<string, ImmutableList<MethodDefinition>> Overridable =>
        field ??= Extend(Base?.Overridable, _type.Methods.Where(IsOverridable), KeyOf);

    /// <summary>The methods of the visible interfaces, by one of <see cref="KeysOf"/>, nearest first.</summary>
    public ImmutableDictionary<string, ImmutableList<InterfaceMethod>> InterfaceMethods =>
        field ??= Extend(Base?.InterfaceMethods, OwnInterfaceMethods(), KeyOf);

    /// <summary>The abstract methods that other assemblies cannot see, and that no class has overridden.</summary>
    public ImmutableDictionary<string, ImmutableList<MethodDefinition>> InternalAbstract =>
        field ??= FindInternalAbstract();

    public static Lineage Of(TypeDefinition type) => Of(type, subclasses: 0);

    /// <summary>The keys under which an interface's method may be filed, if it has this signature in a subclass.</summary>
    public static string[] KeysOf(string name, string signature) => [signature, StartOf(signature), name];

    public static bool IsOverridable(MethodDefinition method) =>
        method is { IsVirtual: true, IsFinal: false } && method.IsVisible();

    /// <summary>The class or one of its bases, with the type arguments that the class gives it.</summary>
    public TypeInstance InstanceOf(TypeDefinition level)
    {
        if (!level.HasGenericParameters)
        {
            return new TypeInstance(level, []);
        }

        var depth = Of(level)._depth;
        var instance = new TypeInstance(_type, []);
        for (var top = _top; top._depth > depth; top = top.Base!._top)
        {
            instance = instance.Instantiate(top._type.BaseType)!;
        }

        return instance with
        {
            Type = level,
        };
    }

    /// <summary>Whether the class declares or inherits a method that other assemblies can override.</summary>
    public bool CanOverride(string name, string signature)
    {
        if (!_openSignatures.TryGetValue(name, out var open))
        {
            open = [.. Overridable.GetValueOrDefault(name, []).Select(SignatureOf)];
            _openSignatures.Add(name, open);
        }

        return Overridable.ContainsKey(signature) || open.Contains(signature);
    }

    /// <summary>The signature of a method that the class declares or inherits, as the class sees it.</summary>
    public string SignatureOf(MethodDefinition method) => InstanceOf(method.DeclaringType).SignatureOf(method);

    private static bool PassesParametersOn(TypeReference parent) =>
        parent is not GenericInstanceType generic
        || generic
            .GenericArguments.Index()
            .All(argument => (argument.Item as GenericParameter)?.Position == argument.Index);

    // A signature that mentions a type's parameters differs between subclasses, so such a method goes by its name.
    private static string KeyOf(MethodDefinition method)
    {
        var isOpen =
            method.DeclaringType.HasGenericParameters
            && method.Parameters.Any(parameter => parameter.ParameterType.ContainsGenericParameter);
        return isOpen ? method.Name : new TypeInstance(method.DeclaringType, []).SignatureOf(method);
    }

    // As much of the signature as is the same in every subclass. Each record has its own IEquatable<T>.Equals.
    private static string KeyOf(InterfaceMethod entry)
    {
        var owner = new TypeInstance(entry.Implementer, []).Instantiate(entry.Interface)!;
        var signature = owner.SignatureOf(entry.Method);
        if (!HasClassParameter(signature))
        {
            return signature;
        }

        return HasClassParameter(StartOf(signature)) ? entry.Method.Name : StartOf(signature);
    }

    // A signature has ! for a type parameter of the class, and !! for one of the method.
    private static bool HasClassParameter(string signature) => signature.Replace("!!", "").Contains('!');

    // A signature up to its first type argument.
    private static string StartOf(string signature) => signature.Split('<', 2)[0];

    private static Lineage Of(TypeDefinition type, int subclasses) =>
        Known.GetValue(type, _ => new Lineage(type, subclasses));

    private static ImmutableDictionary<string, ImmutableList<T>> Extend<T>(
        ImmutableDictionary<string, ImmutableList<T>>? inherited,
        IEnumerable<T> own,
        Func<T, string> nameOf
    )
    {
        var table = (inherited ?? ImmutableDictionary<string, ImmutableList<T>>.Empty).ToBuilder();
        foreach (var named in own.GroupBy(nameOf))
        {
            table[named.Key] = table.GetValueOrDefault(named.Key, []).InsertRange(0, named);
        }

        return table.ToImmutable();
    }

    private IEnumerable<InterfaceMethod> OwnInterfaceMethods() =>
        from entry in _type.Interfaces
        let definition = entry.InterfaceType.Resolve()
        where definition is not null && definition.IsVisible()
        from method in definition.Methods
        select new InterfaceMethod(_type, entry.InterfaceType, method);

    private ImmutableDictionary<string, ImmutableList<MethodDefinition>> FindInternalAbstract()
    {
        var open = ImmutableDictionary<string, ImmutableList<MethodDefinition>>.Empty;
        if (!_type.IsAbstract)
        {
            return open;
        }

        open = Base?.InternalAbstract ?? open;
        var own = _type.Methods.Where(method => method.IsVirtual && !method.IsVisible()).ToList();
        foreach (var overrides in own.Where(method => open.ContainsKey(method.Name)).GroupBy(method => method.Name))
        {
            var signatures = overrides.Select(SignatureOf).ToHashSet();
            var rest = open[overrides.Key].RemoveAll(method => signatures.Contains(SignatureOf(method)));
            open = rest.IsEmpty ? open.Remove(overrides.Key) : open.SetItem(overrides.Key, rest);
        }

        return Extend(open, own.Where(HiddenFacts.IsInternalAbstract), method => method.Name);
    }
}
