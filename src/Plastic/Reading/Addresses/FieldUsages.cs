using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;

namespace Plastic.Reading.Addresses;

/// <summary>An instruction that takes a field's address, and the uses of that address.</summary>
internal sealed record TakenAddress(CodeSite Site, IReadOnlyList<AddressUse> Uses);

/// <summary>Decides whether every access to a field can be seen, and says what each use of its address needs.</summary>
internal sealed class FieldUsages
{
    private readonly CallEffects _calls;
    private readonly List<MethodDefinition> _unsafeAccessors;
    private readonly AssemblyCatalog _catalog;

    /// <param name="catalog">The assemblies.</param>
    /// <param name="workersRunIn">Whether a field or method will run a worker's code. No refusal depends on it.</param>
    public FieldUsages(AssemblyCatalog catalog, Predicate<IMemberDefinition> workersRunIn)
    {
        _catalog = catalog;
        Index = new CodeIndex(catalog.Inputs);
        Hazards = new ThreadHazards(Index);
        _calls = new CallEffects(Index, new ContainedCode(Index, workersRunIn), Hazards);
        _unsafeAccessors = Index.Methods.FindAll(method =>
            method.RVA == 0 && Describer.Has(method, "UnsafeAccessorAttribute")
        );
    }

    public CodeIndex Index { get; }

    public ThreadHazards Hazards { get; }

    public FieldUsage Of(FieldDefinition field)
    {
        var addresses = Follow(Index.AccessesOf(field), out var escape);
        var hiddenWrite = escape ?? FindUnsafeAccessor(field);
        var hiddenRead = FindStorageRead(field) ?? FindHazard(field, addresses);
        var hasFriends =
            !field.IsPrivate
            && field.Module.Assembly.Friends().Any(friend => !_catalog.Files.Any(file => file.Name == friend));
        return new FieldUsage(hiddenRead, hiddenWrite, hasFriends);
    }

    /// <summary>The addresses that these accesses of one field take; or none, and why one cannot be followed.</summary>
    public List<TakenAddress> Follow(IEnumerable<CodeSite> accesses, out string? escape)
    {
        var addresses = new List<TakenAddress>();
        var earlier = new Dictionary<Instruction, (AddressUse Use, CodeSite Site)>();
        foreach (var site in accesses.Where(site => site.Instruction.OpCode.Code == Code.Ldflda))
        {
            var fate = AddressFlow.OfField(site.Method, site.Instruction, _calls);
            if ((fate.Escape ?? FindSecondCopy(site, fate.Uses, earlier)) is { } found)
            {
                escape = $"The field's address {found.Cause}, in {site.Method.Where(found.At)}.";
                return [];
            }

            addresses.Add(new TakenAddress(site, fate.Uses));
        }

        escape = null;
        return addresses;
    }

    /// <summary>
    /// Why a loan cannot serve the field: a method that cannot be edited shares it with other threads.
    /// </summary>
    public string? FindHazard(FieldDefinition field, List<TakenAddress> addresses)
    {
        if (field.IsInitOnly)
        {
            return null;
        }

        foreach (var (site, borrower) in BorrowersThatStayAsTheyAre(addresses))
        {
            if (Hazards.Of(borrower) is { } hazard)
            {
                return $"The field's address reaches {borrower.Method.UserName()}, which {hazard} and cannot be "
                    + $"changed to use a conduit, in {site}.";
            }
        }

        return null;
    }

    /// <summary>
    /// Each borrower whose uses of the address the weaver cannot all edit, with the call that lends to it.
    /// </summary>
    public static IEnumerable<(CodeSite Site, Borrower Borrower)> BorrowersThatStayAsTheyAre(
        List<TakenAddress> addresses
    ) =>
        from address in addresses
        from use in address.Uses
        from borrower in Borrower.AllOf(use)
        where !borrower.CanBeExact
        select (address.Site with { Instruction = use.Consumer }, borrower);

    /// <summary>
    /// Two copies of one field would hide each other's changes. Addresses taken from <c>this</c> share one.
    /// </summary>
    private static Escape? FindSecondCopy(
        CodeSite site,
        IReadOnlyList<AddressUse> uses,
        Dictionary<Instruction, (AddressUse Use, CodeSite Site)> earlier
    )
    {
        foreach (var use in uses)
        {
            if (earlier.TryAdd(use.Consumer, (use, site)) || use.MixedArgument >= 0)
            {
                continue;
            }

            var other = earlier[use.Consumer];
            var writes = use.WriteBack >= WriteBack.Likely || other.Use.WriteBack >= WriteBack.Likely;
            var shareCopy = site.Method.ActsOnThis(site.Instruction) && site.Method.ActsOnThis(other.Site.Instruction);
            if (writes && !shareCopy)
            {
                return new Escape(use.Consumer, "is passed twice to one call");
            }
        }

        return null;
    }

    private static bool Copies(TypeDefinition cloner, TypeDefinition owner) =>
        cloner.Lineage().Contains(owner)
        || owner.Lineage().Contains(cloner)
        || (cloner.DeclaringType is { } outer && cloner.Name.StartsWith('<') && Copies(outer, owner));

    private static bool Targets(MethodDefinition accessor, FieldDefinition field) =>
        NameOfTarget(accessor) == field.Name
        && accessor.Parameters is [var target, ..]
        && (
            Describer.Has(target, "UnsafeAccessorTypeAttribute")
            || target.ParameterType.Resolve() == field.DeclaringType
        );

    private static string NameOfTarget(MethodDefinition accessor)
    {
        var attribute = accessor.CustomAttributes.First(found => found.AttributeType.Name == "UnsafeAccessorAttribute");
        if (attribute.Properties.FirstOrDefault(property => property.Name == "Name").Argument.Value is string name)
        {
            return name;
        }

        // A local function Reach in the method Go is named <Go>g__Reach|0_0.
        return accessor.Name.StartsWith('<') ? accessor.Name.Split("g__", 2)[^1].Split('|')[0] : accessor.Name;
    }

    private string? FindUnsafeAccessor(FieldDefinition field) =>
        _unsafeAccessors.Find(method => Targets(method, field)) is { } accessor
            ? $"The field is reached by the [UnsafeAccessor] {accessor.UserName()}."
            : null;

    private string? FindStorageRead(FieldDefinition field)
    {
        if (Index.AccessesOf(field).FirstOrDefault(site => site.Instruction.OpCode.Code == Code.Ldtoken) is { } token)
        {
            return $"The field is named in an expression tree in {token}, which reaches its storage.";
        }

        var clone = Index.Clones.Find(site => Copies(site.Method.DeclaringType, field.DeclaringType));
        return clone is null ? null : $"The field's storage is copied by MemberwiseClone in {clone}.";
    }
}
