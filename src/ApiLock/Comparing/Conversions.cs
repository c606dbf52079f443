using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Lists the types that an argument converts to, as far as one set of overloads may take them.</summary>
internal sealed class Conversions
{
    private const string ReadOnlySpan = "System.ReadOnlySpan<>";

    private static readonly Dictionary<string, string> WiderNumbers = new()
    {
        ["sbyte"] = "short int nint long float double decimal",
        ["byte"] = "short ushort int uint nint nuint long ulong float double decimal",
        ["char"] = "ushort int uint nint nuint long ulong float double decimal",
        ["short"] = "int nint long float double decimal",
        ["ushort"] = "int uint nint nuint long ulong float double decimal",
        ["int"] = "nint long float double decimal",
        ["uint"] = "nuint long ulong float double decimal",
        ["nint"] = "long float double decimal",
        ["nuint"] = "ulong float double decimal",
        ["long"] = "float double decimal",
        ["ulong"] = "float double decimal",
        ["float"] = "double",
    };
    private static readonly string[] TakeIntConstants = ["sbyte", "byte", "short", "ushort", "uint", "nuint", "ulong"];

    private readonly Scope _scope;
    private readonly HashSet<string> _names;
    private readonly bool _hasFewNames;
    private readonly List<string> _collections;
    private readonly List<TypeShape> _enums;
    private readonly DeclaredConversions _declaredByTargets;
    private readonly Variance _variance;
    private readonly List<TypeShape> _wanted;
    private readonly List<TypeShape> _types;

    public Conversions(IReadOnlyList<Overload> overloads, Scope scope)
        : this(ParameterTypes(overloads), new Variance(scope, Variables(overloads)), scope) { }

    private Conversions(List<TypeShape> types, Variance variance, Scope scope)
    {
        _scope = scope;
        _variance = variance;
        _wanted = types;
        _names = [.. types.SelectMany(NamesIn)];
        _collections = [.. types.Where(type => ItemOf(type) is not null).Select(type => type.Name).Distinct()];
        _enums = types.FindAll(IsEnum);
        _declaredByTargets = new DeclaredConversions(types, scope);
        _types = types;
    }

    private Conversions(Conversions all, List<TypeShape> wanted)
        : this(all.TypesAmong(wanted), all._variance, all._scope)
    {
        _wanted = wanted;
        _names = [.. wanted.SelectMany(NamesIn)];
        _collections = all._collections;
        _hasFewNames = true;
    }

    private ILookup<string, int> Positions =>
        field ??= _types.Index().ToLookup(type => _scope.Identity(type.Item), type => type.Index);

    private VariantTargets Variants => field ??= new VariantTargets(_wanted, _variance, _scope);

    /// <summary>The definitions that a type is made of.</summary>
    public static IEnumerable<string> NamesIn(TypeShape type) =>
        type.Parts().Select(part => Scope.WithoutDynamic(part.Name));

    public static TypeShape? ItemOf(TypeShape type)
    {
        var isCollection =
            type.IsArray || IsSpan(type) || type.Name.StartsWith("System.Collections.", StringComparison.Ordinal);
        return isCollection && type.Arguments is [var item] ? item : null;
    }

    /// <summary>The conversions to a few types. It may leave out any other.</summary>
    public Conversions Among(IEnumerable<TypeShape> wanted) => new(this, [.. wanted]);

    /// <summary>The types that every value of a type converts to: itself first, then the nearest.</summary>
    public IEnumerable<TypeShape> OfValue(TypeShape type)
    {
        // A type parameter may stand for a value type, which has no variance.
        Func<TypeShape, IEnumerable<TypeShape>> supertypesOf = _variance.IsOpen(type) ? DeclaredSupertypes : Supertypes;
        return [.. WithoutSupertypes(type), .. WithWiderItems(type, supertypesOf), .. supertypesOf(type)];
    }

    /// <summary>Those, and the types that a small constant converts to.</summary>
    public IEnumerable<TypeShape> OfValueOrConstant(TypeShape type) =>
        [.. BeforeSupertypes(type), .. WithWiderItems(type, Supertypes), .. Supertypes(type), .. AfterSupertypes(type)];

    /// <summary>The same as <see cref="OfValueOrConstant"/>, with the supertypes as one run.</summary>
    public IEnumerable<Target> TargetsOfValueOrConstant(TypeShape type) =>
        [
            .. BeforeSupertypes(type).Select(one => new Target(one)),
            .. TargetsWithWiderItems(type),
            new TargetRun(type, "itself", one => [new Target(one)]),
            .. AfterSupertypes(type).Select(one => new Target(one)),
        ];

    /// <summary>
    /// Those, and the types that a zero, a collection expression, a lambda or an interpolated string may also take. It
    /// errs towards too many, which makes a change of priority count as breaking.
    /// </summary>
    public IEnumerable<Target> TargetsOfAnyExpression(TypeShape type)
    {
        var fitsAnyCollection = IsArrayOrSpan(type);
        IEnumerable<Target> Collections(TypeShape target)
        {
            if (ItemOf(target) is not { } item)
            {
                yield break;
            }

            foreach (var name in fitsAnyCollection ? _collections : [target.Name])
            {
                yield return new Target(Named(name, item));
                yield return new TargetRun(item, $"item of {name}", wider => [new Target(Named(name, wider))]);
            }
        }

        return
        [
            .. TargetsOfValueOrConstant(type),
            .. BeforeSupertypes(type).SelectMany(Collections),
            new TargetRun(type, $"collections {fitsAnyCollection}", Collections),
            .. OfLiteral(type).Select(one => new Target(one)),
        ];
    }

    /// <summary>The targets of a run. Those beyond a base class stay a run, if that keeps their order.</summary>
    public IEnumerable<Target> Unfold(TargetRun run)
    {
        Limits.CheckInheritance(run.Depth);
        var side = _scope.After;
        if (_hasFewNames && side.IsDeep(run.Type.Name))
        {
            return Supertypes(run.Type).SelectMany(run.TargetsOf);
        }

        var bases = side.BasesOf(run.Type);
        var listed = bases.Select(direct => direct.Text).ToHashSet();
        var hasParent = bases is [var first, ..] && side.Find(first.Name)?.Header.Kind == DeclarationKind.Class;
        if (!hasParent || !bases.Skip(1).SelectMany(side.BasesOf).All(above => listed.Contains(above.Text)))
        {
            return Supertypes(run.Type).SelectMany(run.TargetsOf);
        }

        return bases
            .SelectMany(WithVariants)
            .SelectMany(run.TargetsOf)
            .Append(run with { Type = bases[0], Depth = run.Depth + 1 });
    }

    /// <summary>Whether <see cref="OfValue"/> has the other type. It walks no chain of classes.</summary>
    public bool ConvertsValue(TypeShape type, TypeShape other)
    {
        if (!_variance.IsOpen(type) && _variance.Converts(type, other))
        {
            return true;
        }

        var otherItem = InnermostItem(other.Arguments is [var item] ? item : other);
        return WithoutSupertypes(type)
            .Concat(WithWiderItems(type, one => SupertypesLike(one, otherItem)))
            .Concat(SupertypesLike(type, other))
            .Select(_scope.Identity)
            .Contains(_scope.Identity(other));
    }

    private IEnumerable<TypeShape> SupertypesLike(TypeShape type, TypeShape other)
    {
        var isClass = _scope.After.Find(type.Name)?.Header.Kind == DeclarationKind.Class;
        return isClass ? _scope.After.AncestryOf(type).Like(other).Append(Named("object")) : DeclaredSupertypes(type);
    }

    // Arrays and spans are covariant: a string[] is an object[], and converts to a ReadOnlySpan<object>.
    private IEnumerable<TypeShape> WithWiderItems(
        TypeShape type,
        Func<TypeShape, IEnumerable<TypeShape>> supertypesOf
    ) =>
        IsArrayOrSpan(type)
            ? WiderItems(type.Arguments[0], supertypesOf).SelectMany(wider => Holders(type, wider))
            : [];

    private IEnumerable<Target> TargetsWithWiderItems(TypeShape type)
    {
        if (!IsArrayOrSpan(type) || type.Arguments is not [{ IsArray: false } item] || !_variance.IsReference(item))
        {
            return WithWiderItems(type, Supertypes).Select(one => new Target(one));
        }

        return
        [
            new TargetRun(item, $"held by {type.Name}", wider => Holders(type, wider).Select(one => new Target(one))),
        ];
    }

    // The types that an item converts to without boxing.
    private IEnumerable<TypeShape> WiderItems(TypeShape item, Func<TypeShape, IEnumerable<TypeShape>> supertypesOf)
    {
        if (!item.IsArray)
        {
            return _variance.IsReference(item) ? supertypesOf(item) : [];
        }

        var holders = WithWiderItems(item, supertypesOf).Where(one => !IsSpan(one));
        return [.. holders, .. SupertypesOfArray(item), Named("object")];
    }

    // What an array or a span converts to, given a reference type that its items convert to.
    private static IEnumerable<TypeShape> Holders(TypeShape type, TypeShape item)
    {
        if (IsSpan(type))
        {
            return [Named(ReadOnlySpan, item)];
        }

        var array = Named(type.Name, item);
        return [array, .. OfArray(array).Where(one => one.Arguments.Count > 0)];
    }

    private List<TypeShape> WithoutSupertypes(TypeShape type)
    {
        var numbers = WiderNumbers.GetValueOrDefault(type.Name)?.Split(' ') ?? [];
        List<TypeShape> values = [type, .. numbers.Select(name => type with { Name = name })];
        return
        [
            .. values,
            .. values.Select(value => value with { IsNullable = true }),
            .. Operators(type)
                .Where(conversion => conversion.Parameters[0].Type.Name == type.Name)
                .Select(conversion => conversion.Type!),
            .. values.SelectMany(value =>
                _declaredByTargets.From(value, item => WiderItems(item, Supertypes).Prepend(item))
            ),
            .. OfArray(type),
            .. IsSpan(type) ? Holders(type, type.Arguments[0]) : [],
        ];
    }

    private List<TypeShape> BeforeSupertypes(TypeShape type) => [type, .. Narrower(type), .. WithoutSupertypes(type)];

    private static IEnumerable<TypeShape> AfterSupertypes(TypeShape type) =>
        Narrower(type).Select(one => one with { IsNullable = true });

    private static IEnumerable<TypeShape> Narrower(TypeShape type)
    {
        string[] names = type.Name switch
        {
            "int" => TakeIntConstants,
            "long" => ["ulong"],
            _ => [],
        };
        return names.Select(name => Named(name));
    }

    private List<TypeShape> OfLiteral(TypeShape type)
    {
        if (type.Name is "double" or "decimal" || (type.Name != "char" && WiderNumbers.ContainsKey(type.Name)))
        {
            return _enums;
        }

        if (type.Name == "string")
        {
            return [Named("System.FormattableString"), Named("System.IFormattable")];
        }

        var tree = Named("System.Linq.Expressions.Expression<>", type);
        if (!type.Name.StartsWith("System.Func<", StringComparison.Ordinal))
        {
            return [tree];
        }

        TypeShape[] parameters = [.. type.Arguments.SkipLast(1)];
        return [tree, Named(TypeShape.Segment("System.Action", parameters.Length), parameters)];
    }

    private static IEnumerable<TypeShape> OfArray(TypeShape type)
    {
        if (type is not { Name: "[]", Arguments: [var item] })
        {
            return [];
        }

        string[] interfaces = ["IList", "IReadOnlyList", "ICollection", "IReadOnlyCollection", "IEnumerable"];
        return
        [
            Named(ReadOnlySpan, item),
            Named("System.Span<>", item),
            .. interfaces.Select(name => Named($"System.Collections.Generic.{name}<>", item)),
            Named("System.Array"),
            Named("System.Collections.IEnumerable"),
        ];
    }

    public static IEnumerable<TypeShape> SupertypesOfArray(TypeShape type) => OfArray(type).Where(one => !IsSpan(one));

    public static bool IsSpan(TypeShape type) => type.Name is "System.Span<>" or ReadOnlySpan;

    /// <summary>What is left of a type without the arrays and spans around it.</summary>
    public static TypeShape InnermostItem(TypeShape type) =>
        IsArrayOrSpan(type) ? InnermostItem(type.Arguments[0]) : type;

    private static bool IsArrayOrSpan(TypeShape type) => type.IsArray || IsSpan(type);

    private static TypeShape Named(string name, params TypeShape[] arguments) =>
        new(name, arguments, IsNullable: false, name);

    private static List<TypeShape> ParameterTypes(IEnumerable<Overload> overloads) =>
        [
            .. overloads
                .SelectMany(overload => overload.After.Parameters)
                .Select(parameter => parameter.Type)
                .DistinctBy(type => type.Text),
        ];

    private static ILookup<string, TypeParameter> Variables(IEnumerable<Overload> overloads) =>
        overloads.SelectMany(overload => overload.After.TypeParameters).ToLookup(variable => variable.Name);

    private List<TypeShape> TypesAmong(List<TypeShape> wanted) =>
        [
            .. wanted
                .SelectMany(type => Positions[_scope.Identity(type)])
                .Distinct()
                .Order()
                .Select(index => _types[index]),
        ];

    private bool IsEnum(TypeShape type) => _scope.After.Find(type.Name)?.Header.Kind == DeclarationKind.Enum;

    private IEnumerable<TypeShape> Supertypes(TypeShape type) =>
        Variants.From(type).Concat(DeclaredSupertypes(type).SelectMany(WithVariants));

    private IEnumerable<TypeShape> WithVariants(TypeShape type) => Variants.From(type).Prepend(type);

    private IEnumerable<TypeShape> DeclaredSupertypes(TypeShape type)
    {
        var header = _scope.After.Find(type.Name)?.Header;
        if (header is null)
        {
            return [Named("object")];
        }

        // A ref struct cannot be boxed.
        if (header.Has("ref"))
        {
            return [];
        }

        List<TypeShape> supertypes = [.. _scope.After.SupertypesAmong(type, WantedAmong), Named("object")];
        _scope.Budget.Spend(supertypes.Count);
        return supertypes;
    }

    private IEnumerable<TypeShape> WantedAmong(Ancestry ancestry)
    {
        _scope.Budget.Spend(_names.Count);
        return ancestry.Named(_names);
    }

    private IEnumerable<Declaration> Operators(TypeShape type) => DeclaredConversions.OperatorsOf(type, _scope);
}
