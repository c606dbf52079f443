using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving;

/// <summary>
/// The static class that holds a class's live objects. The JIT treats a static readonly field as a constant, so it
/// knows each advice's exact type and can inline it.
/// <code>
/// static class Slots {
///     static readonly ClassRuntime Runtime = WovenAssemblies.Open(typeof(Slots), "Shop.Cart");
///     static readonly IMethodAdvice s1 = Runtime.Slot("AddAdvice Add(int, int)");
/// }
/// </code>
/// </summary>
internal sealed class SlotHolder
{
    private const FieldAttributes Flags = FieldAttributes.Assembly | FieldAttributes.Static | FieldAttributes.InitOnly;

    private readonly Importer _importer;
    private readonly TypeDefinition _type;
    private readonly Emitter _initialiser;
    private readonly Dictionary<string, FieldDefinition> _slots = [];

    public SlotHolder(WovenClass woven)
    {
        _importer = woven.Importer;
        _type = _importer.AddStaticClass($"<Plastic>Slots{woven.Type.MetadataToken.RID}");
        Runtime = new FieldDefinition("Runtime", Flags, _importer.Type(typeof(ClassRuntime)));
        _type.Fields.Add(Runtime);
        _initialiser = new Emitter(Members.StaticConstructor(_type));
        _initialiser
            .Op(OpCodes.Ldtoken, _type)
            .Op(OpCodes.Ldstr, woven.Plan.Type.Name)
            .Call(_importer.Method(typeof(WovenAssemblies), nameof(WovenAssemblies.Open)))
            .Op(OpCodes.Stsfld, Runtime)
            .Op(OpCodes.Ret);
    }

    public FieldDefinition Runtime { get; }

    /// <summary>The field for a slot. Planning has checked the object's type, so it is stored without a cast.</summary>
    public FieldDefinition Field(string key, TypeReference type)
    {
        if (!_slots.TryGetValue(key, out var field))
        {
            field = new FieldDefinition($"s{_type.Fields.Count}", Flags, type);
            _type.Fields.Add(field);
            _slots[key] = field;

            // The initialiser always ends in a return, so the one that it has makes way.
            _initialiser.Body.Instructions[^1].OpCode = OpCodes.Nop;
            _initialiser
                .Op(OpCodes.Ldsfld, Runtime)
                .Op(OpCodes.Ldstr, key)
                .Call(_importer.Method(typeof(ClassRuntime), nameof(ClassRuntime.Slot)))
                .Op(OpCodes.Stsfld, field)
                .Op(OpCodes.Ret);
        }

        return field;
    }
}
