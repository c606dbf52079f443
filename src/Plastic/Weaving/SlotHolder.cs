using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving;

/// <summary>
/// The static class that holds a class's live objects. The JIT treats a static readonly field as a constant, so it
/// knows each advice's exact type and can inline it.
/// <code>
/// static class Slots {
///     static readonly ClassRuntime Runtime = WovenAssemblies.Open(typeof(Slots), "Shop.Cart");
///     static readonly IStreamAdvice s1 = Runtime.SlotAt(/* the hash of "AddStreamAdvice Items()" */);
///     static readonly IMethodAdvice s2;
///     static readonly InvocationKind r3 = Reuse.Load(Runtime, /* another hash */, out s2, ReuseTest.ForPlain);
/// }
/// </code>
/// </summary>
internal sealed class SlotHolder
{
    private const FieldAttributes Flags = FieldAttributes.Assembly | FieldAttributes.Static | FieldAttributes.InitOnly;

    private static readonly OpCode[] SmallNumbers =
    [
        OpCodes.Ldc_I4_0,
        OpCodes.Ldc_I4_1,
        OpCodes.Ldc_I4_2,
        OpCodes.Ldc_I4_3,
        OpCodes.Ldc_I4_4,
    ];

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
        _initialiser = new Emitter(Members.StaticConstructor(_type), new SharedInstructions());
        _initialiser
            .Op(OpCodes.Ldtoken, _type)
            .Op(OpCodes.Ldstr, woven.Plan.Type.Name)
            .Call(_importer.Method(typeof(WovenAssemblies), nameof(WovenAssemblies.Open)))
            .Op(OpCodes.Dup)
            .Op(OpCodes.Stsfld, Runtime);
        End();
    }

    public FieldDefinition Runtime { get; }

    /// <summary>The field for a slot. Planning has checked the object's type, so it is stored without a cast.</summary>
    public FieldDefinition Field(string key, TypeReference type)
    {
        if (!_slots.TryGetValue(key, out var field))
        {
            field = AddField("s", type);
            _slots[key] = field;
            LoadRuntimeAndKey(key).Call(_importer.Method(typeof(ClassRuntime), nameof(ClassRuntime.SlotAt)));
            _initialiser.Op(OpCodes.Stsfld, field);
            End();
        }

        return field;
    }

    /// <summary>
    /// The field for a slot that holds advice, and the one for the answer of <paramref name="reuseTest"/>, if there is
    /// such a test.
    /// </summary>
    public (FieldDefinition Advice, FieldDefinition? Kind) AdviceFields(
        string key,
        TypeReference type,
        ReuseTest? reuseTest
    )
    {
        if (reuseTest is null)
        {
            return (Field(key, type), null);
        }

        var advice = AddField("s", type);
        var kind = AddField("r", _importer.Type(typeof(InvocationKind)));
        LoadRuntimeAndKey(key).Op(OpCodes.Ldsflda, advice).Op(SmallNumbers[(int)reuseTest]);
        _initialiser.Call(_importer.Method(typeof(Reuse), nameof(Reuse.Load))).Op(OpCodes.Stsfld, kind);
        End();
        return (advice, kind);
    }

    private FieldDefinition AddField(string prefix, TypeReference type)
    {
        _type.Fields.Add(new FieldDefinition($"{prefix}{_type.Fields.Count}", Flags, type));
        return _type.Fields[^1];
    }

    /// <summary>The initialiser keeps the runtime on the stack. The next slot replaces this end.</summary>
    private void End() => _initialiser.Op(OpCodes.Pop).Return();

    /// <summary>Starts the code for a slot. A key is as long as a signature, so the code has only its hash.</summary>
    private Emitter LoadRuntimeAndKey(string key)
    {
        var instructions = _initialiser.Body.Instructions;
        instructions.RemoveAt(instructions.Count - 1);
        instructions.RemoveAt(instructions.Count - 1);
        return _initialiser.Op(OpCodes.Dup).Op(OpCodes.Ldc_I8, StableHash.Of(key));
    }
}
