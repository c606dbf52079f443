using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;

namespace Plastic.Reading.Addresses;

/// <summary>Decides whether every access to a field can be seen, and says what each use of its address needs.</summary>
internal sealed class FieldUsages
{
    private readonly CallEffects _calls;
    private readonly List<MethodDefinition> _unsafeAccessors;
    private readonly AssemblyCatalog _catalog;

    public FieldUsages(AssemblyCatalog catalog)
    {
        _catalog = catalog;
        Index = new CodeIndex(catalog.Inputs);
        _calls = new CallEffects(Index);
        _unsafeAccessors = Index.Methods.FindAll(method =>
            method.RVA == 0 && Describer.Has(method, "UnsafeAccessorAttribute")
        );
    }

    public CodeIndex Index { get; }

    public FieldUsage Of(FieldDefinition field)
    {
        var accesses = Index.AccessesOf(field);
        Follow(field, accesses, out var escape);
        var hiddenWrite = escape
            ?? (
                _unsafeAccessors.Find(method => Targets(method, field)) is { } accessor
                    ? $"The field is reached by the [UnsafeAccessor] {accessor.UserName()}."
                    : null
            );
        var hiddenRead =
            accesses.FirstOrDefault(site => site.Instruction.OpCode.Code == Code.Ldtoken) is { } token
                ? $"The field is named in an expression tree in {token.Method.Where(token.Instruction)}, which reaches its storage."
            : Index.Clones.Find(site => Copies(site.Method.DeclaringType, field.DeclaringType)) is { } clone
                ? $"The field's storage is copied by MemberwiseClone in {clone.Method.Where(clone.Instruction)}."
            : null;
        var hasFriends =
            !field.IsPrivate
            && field.Module.Assembly.Friends().Any(friend => !_catalog.Files.Any(file => file.Name == friend));
        return new FieldUsage(hiddenRead, hiddenWrite, hasFriends);
    }

    /// <summary>The uses of each address that these accesses take; or else why one of them cannot be followed.</summary>
    public List<(CodeSite Site, IReadOnlyList<AddressUse> Uses)> Follow(
        FieldDefinition field,
        IEnumerable<CodeSite> accesses,
        out string? escape
    )
    {
        var followed = new List<(CodeSite Site, IReadOnlyList<AddressUse> Uses)>();
        var consumers = new Dictionary<Instruction, (AddressUse Use, Instruction Origin)>();
        escape = null;
        foreach (var site in accesses.Where(site => site.Instruction.OpCode.Code == Code.Ldflda))
        {
            var fate = AddressFlow.OfField(site.Method, site.Instruction, field, _calls);

            // Two copies of one field would hide each other's changes. Addresses taken from this share one.
            var twice = fate.Uses.FirstOrDefault(use =>
                !consumers.TryAdd(use.Consumer, (use, site.Instruction))
                && use.MixedArgument < 0
                && (use.WriteBack == WriteBack.Always || consumers[use.Consumer].Use.WriteBack == WriteBack.Always)
                && !(site.Method.ActsOnThis(site.Instruction) && site.Method.ActsOnThis(consumers[use.Consumer].Origin))
            );
            if (
                (fate.Escape ?? (twice is null ? null : new Escape(twice.Consumer, "is passed twice to one call"))) is
                { } found
            )
            {
                escape = $"The field's address {found.Cause}, in {site.Method.Where(found.At)}.";
                break;
            }

            followed.Add((site, fate.Uses));
        }

        return followed;
    }

    private static bool Copies(TypeDefinition cloner, TypeDefinition owner) =>
        cloner.Lineage().Contains(owner)
        || owner.Lineage().Contains(cloner)
        || (cloner.DeclaringType is { } outer && cloner.Name.StartsWith('<') && Copies(outer, owner));

    private static bool Targets(MethodDefinition accessor, FieldDefinition field)
    {
        var attribute = accessor.CustomAttributes.First(found => found.AttributeType.Name == "UnsafeAccessorAttribute");
        var name =
            attribute.Properties.FirstOrDefault(property => property.Name == "Name").Argument.Value as string
            ?? (
                accessor.Name.IndexOf("g__", StringComparison.Ordinal) is >= 0 and var start
                    ? accessor.Name[(start + 3)..].Split('|')[0]
                    : accessor.Name
            );
        return name == field.Name
            && accessor.Parameters is [var target, ..]
            && (
                Describer.Has(target, "UnsafeAccessorTypeAttribute")
                || target.ParameterType.Resolve() == field.DeclaringType
            );
    }
}
