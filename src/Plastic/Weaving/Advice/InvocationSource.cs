using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Plans;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>
/// Writes the code with which a layer of advice gets its invocation. <see cref="Reuse"/> fills the field that chooses.
/// <code>
/// Slots.r1 == Spare ? Spares.Rent&lt;Call$0&gt;() : new Call$0()
/// </code>
/// </summary>
internal sealed class InvocationSource(FrameScope scope, InvocationFrame frame, MethodPlan plan, AdviceKind advice)
{
    /// <summary>The layer's invocation class, as the advised method names it.</summary>
    public TypeReference Type { get; } = scope.Outside(frame.Constructor.DeclaringType);

    /// <summary>Null if this layer never reuses an invocation.</summary>
    public ReuseTest? Test =>
        advice switch
        {
            AdviceKind.Plain when MayOutliveCall => ReuseTest.IfOnlyProceeding,
            AdviceKind.Plain when !FitsOnStack => ReuseTest.ForPlain,
            AdviceKind.Plain => frame.IsScoped ? ReuseTest.UnlessScopedOnStack : ReuseTest.UnlessOnStack,
            AdviceKind.Async when !frame.IsScoped => ReuseTest.ForAsync,
            _ => null,
        };

    /// <summary>
    /// Whether the JIT may keep a new invocation on the stack. It cannot if code that it does not inline is given the
    /// invocation, or the address of one of its fields.
    /// </summary>
    private bool FitsOnStack =>
        advice == AdviceKind.Plain
        && plan.Facts.Throws.Length == 0
        && !scope.Values.Exists(value => value.HasSpare || value.Storage == Storage.Reference);

    /// <summary>
    /// Whether the caller may get a reference into the invocation. It holds the value that advice gives an <c>in</c>
    /// argument, and the method may return a reference or a span to that.
    /// </summary>
    private bool MayOutliveCall =>
        scope.Values.Exists(value => value.HasSpare) && scope.Values.Exists(value => value.MayGiveCallerAddress);

    /// <summary>Pushes the invocation.</summary>
    /// <param name="il">The emitter of the layer's entry.</param>
    /// <param name="kind">The field that holds the <see cref="InvocationKind"/>; null if there is no test.</param>
    public void Push(Emitter il, FieldDefinition? kind)
    {
        if (kind is null)
        {
            il.Mark(Create());
            return;
        }

        var pushed = Emitter.Label();
        PushNewUnlessSpare(il, kind, () => il.Op(OpCodes.Br_S, pushed));
        il.Mark(pushed);
    }

    /// <summary>Pushes a new invocation, or else a spare for the code of <paramref name="leaveWithSpare"/>.</summary>
    public void PushNewUnlessSpare(Emitter il, FieldDefinition kind, Action leaveWithSpare)
    {
        var create = Create();
        var staysOutOfLoops = FitsOnStack && !il.Body.Method.NoInlining;
        var otherwise = staysOutOfLoops ? Emitter.Label() : create;
        BranchUnlessSpare(il, kind, otherwise);
        il.Call(scope.Importer.Method(typeof(Spares), nameof(Spares.Rent), Type));
        leaveWithSpare();
        if (staysOutOfLoops)
        {
            KeepOutOfLoops(il.Mark(otherwise));
        }

        il.Mark(create);
    }

    /// <summary>
    /// Writes <c>_ = stackalloc byte[1]</c>. In a loop the JIT keeps no object on the stack, and it inlines a method
    /// that has a stackalloc anywhere but there.
    /// </summary>
    private static void KeepOutOfLoops(Emitter il) => il.Op(OpCodes.Ldc_I4_1).Op(OpCodes.Localloc).Op(OpCodes.Pop);

    private Instruction Create() => Instruction.Create(OpCodes.Newobj, Generics.On(Type, frame.Constructor));

    /// <summary>Takes the shortest instructions that serve, because every advised method has them.</summary>
    private void BranchUnlessSpare(Emitter il, FieldDefinition kind, Instruction target)
    {
        const int MostForShortBranch = 20;
        il.Op(OpCodes.Ldsfld, kind);
        if (frame.IsScoped)
        {
            il.Op(OpCodes.Ldc_I4_1).Op(OpCodes.Bne_Un_S, target);
        }
        else
        {
            il.Op(scope.Arguments.Count <= MostForShortBranch ? OpCodes.Brfalse_S : OpCodes.Brfalse, target);
        }
    }
}
