using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Reading;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving;

/// <summary>
/// Gives instances their context, injected values and computed conduits.
/// <code>
/// InstanceContext $Context() => $context ?? $Late();
/// InstanceContext $Late() => $Begin();
/// InstanceContext $Begin() => $context ?? $SetUp(Slots.Runtime.ContextFor(this));
/// InstanceContext $SetUp(InstanceContext context) {
///     if ($context != null) return $context;
///     $context = context = base.$SetUp(context);
///     _clock = (IClock)Slots.s1;
///     return context;
/// }
/// </code>
/// </summary>
internal static class InstanceStatePass
{
    public static void Run(WeaveContext weave) =>
        weave.ForEachClass(woven =>
        {
            if (woven.Plan.HasInstanceState)
            {
                AddState(weave, woven);
            }
        });

    public static TypeReference ConduitType(WovenClass woven, FieldPlan plan) =>
        Generics.Instantiate(
            woven.Importer.Type(typeof(IFieldConduit<>)).GetElementType(),
            [plan.Conduit!.IsTyped ? woven.Fields[plan].FieldType.Bare() : woven.Importer.Core.Object]
        );

    private static void AddState(WeaveContext weave, WovenClass woven)
    {
        var contextType = woven.Importer.Type(typeof(InstanceContext));
        var stored = new UnseenField(woven, "$context", contextType);
        var setUp = woven.AddMethod(GeneratedNames.SetUp, contextType, contextType);
        WriteSetUp(weave, woven, setUp, stored);

        // A constructor always sets the instance up, so it inlines all of that work.
        setUp.AggressiveInlining = true;
        woven.Begin = AddContextGetter(woven, "$Begin", stored, il =>
            il.Op(OpCodes.Ldsfld, woven.Slots.Runtime)
                .This()
                .Call(woven.Importer.Method(typeof(ClassRuntime), nameof(ClassRuntime.ContextFor)))
                .Call(woven.Own(setUp))
        );

        // Other code sets up only an instance that no constructor has seen, so it inlines none of it.
        var late = woven.AddMethod("$Late", contextType);
        late.NoInlining = true;
        new Emitter(late).This().Call(woven.Own(woven.Begin)).Return();
        woven.Context = AddContextGetter(woven, GeneratedNames.Context, stored, il => il.Call(woven.Own(late)));
    }

    /// <summary>Adds <c>name() => $context ?? this.otherwise()</c>.</summary>
    private static MethodDefinition AddContextGetter(
        WovenClass woven,
        string name,
        UnseenField stored,
        Action<Emitter> otherwise
    )
    {
        var method = woven.AddMethod(name, stored.Type);
        method.IsAssembly = true;
        method.AggressiveInlining = true;

        var il = new Emitter(method);
        var done = Emitter.Label();
        stored.Load(il);
        il.Op(OpCodes.Dup).Op(OpCodes.Brtrue, done);
        il.Op(OpCodes.Pop).This();
        otherwise(il);
        il.Mark(done).Return();
        return method;
    }

    private static void WriteSetUp(WeaveContext weave, WovenClass woven, MethodDefinition setUp, UnseenField stored)
    {
        var il = new Emitter(setUp);
        var fresh = Emitter.Label();
        stored.Load(il).Op(OpCodes.Brfalse, fresh);
        stored.Load(il).Return();
        il.Mark(fresh);

        SubclassContract.SetUpBase(weave, woven, setUp, il);
        if (woven.Plan.Fields.Exists(plan => plan.Injection?.Kind == InjectionKind.Resources))
        {
            var forComponent = woven.Importer.Method(typeof(InstanceContext), nameof(InstanceContext.ForComponent));
            il.Argument(0).This().Call(forComponent).Op(OpCodes.Starg, setUp.Parameters[0]);
        }

        stored.Store(il, () => il.Argument(0));
        ComponentConstruction.Begin(woven, il, () => il.Argument(0));
        foreach (var plan in woven.Plan.Fields)
        {
            if (plan.Injection is not null)
            {
                Inject(woven, il, plan, plan.Injection);
                weave.RawAccesses.Add(il.Last);
            }
            else if (plan.Conduit is { IsComputed: true })
            {
                ComputeConduit(woven, il, plan, plan.Conduit);
            }
        }

        ComponentConstruction.End(woven, il, () => il.Argument(0));
        il.Argument(0).Return();
    }

    /// <summary>Writes <c>_clock = Values.ForField&lt;IClock&gt;(value, "Cart._clock")</c>.</summary>
    private static void Inject(WovenClass woven, Emitter il, FieldPlan plan, Injection injection)
    {
        var importer = woven.Importer;
        var field = woven.Fields[plan];
        var type = field.FieldType.Bare();
        il.This();
        switch (injection.Kind)
        {
            case InjectionKind.Constant:
                il.Op(OpCodes.Ldsfld, woven.Slots.Field(injection.Slot!, importer.Core.Object));
                break;
            case InjectionKind.Computed:
                Compute(woven, il, injection.Slot!);
                break;
            default:
                il.Argument(0).TypeOf(type, importer);
                il.Call(importer.Method(typeof(InstanceContext), nameof(InstanceContext.Require)));
                break;
        }

        il.Op(OpCodes.Ldstr, plan.Ref.ToString());
        il.Call(importer.Method(typeof(Values), nameof(Values.ForField), type));
        if (injection.Kind == InjectionKind.Resources)
        {
            il.Argument(0)
                .Call(importer.Method(typeof(InstanceContext), nameof(InstanceContext.ForResourcesField), type));
        }

        il.Op(OpCodes.Stfld, woven.Own(field));
    }

    /// <summary>Writes <c>$conduit__total = Values.Conduit(Slots.s1(context), "Cart._total")</c>.</summary>
    private static void ComputeConduit(WovenClass woven, Emitter il, FieldPlan plan, Conduit conduit)
    {
        var field = new UnseenField(woven, "$conduit_" + plan.Facts.StorageName, ConduitType(woven, plan));
        woven.ComputedConduits[plan] = field;
        field.Store(il, () =>
        {
            Compute(woven, il, conduit.Slot);
            il.Op(OpCodes.Ldstr, plan.Ref.ToString());
            il.Call(woven.Importer.Method(typeof(Values), nameof(Values.Conduit)));
        });
    }

    /// <summary>Calls the function in a slot with the context.</summary>
    private static void Compute(WovenClass woven, Emitter il, string slot)
    {
        var function = woven.Importer.Type(typeof(Func<IInstanceContext, object>));
        var invoke = Generics.On(function, woven.Importer.Method(typeof(Func<,>), nameof(Action.Invoke)));
        il.Op(OpCodes.Ldsfld, woven.Slots.Field(slot, function)).Argument(0).CallVirtual(invoke);
    }
}
