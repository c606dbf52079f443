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
/// InstanceContext $Context() => ($context ?? $Late()).Of(this);
/// InstanceContext $Late() => $Begin();
/// InstanceContext $Begin() => $context ?? $SetUp(Slots.Runtime.ContextFor(this));
/// InstanceContext $SetUp(InstanceContext context) {
///     if ($context != null) return $context;
///     $context = context = base.$SetUp(context);
///     _clock = (IClock)Slots.s1;
///     return context;
/// }
/// </code>
/// A class that has only advice has nothing to set up but its context, and gets no <c>$Begin</c> or <c>$Late</c>.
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
        if (woven.Plan.NeedsSetUp)
        {
            AddGetters(woven, stored, setUp);
            return;
        }

        woven.Context = AddContextGetter(woven, GeneratedNames.Context, stored, il =>
            SetUpWith(woven, il, setUp, nameof(ClassRuntime.ContextOutOfLine))
        );
        woven.Begin = woven.Context;
    }

    private static void AddGetters(WovenClass woven, UnseenField stored, MethodDefinition setUp)
    {
        woven.Begin = AddContextGetter(woven, "$Begin", stored, il =>
            SetUpWith(woven, il, setUp, nameof(ClassRuntime.ContextFor))
        );

        // Other code sets up only an instance that no constructor has seen, so it inlines none of it.
        var late = woven.AddMethod("$Late", stored.Type);
        late.NoInlining = true;
        new Emitter(late).This().Call(woven.Own(woven.Begin)).Return();
        woven.Context = AddContextGetter(woven, GeneratedNames.Context, stored, il => il.Call(woven.Own(late)));
    }

    /// <summary>Writes <c>$SetUp(Slots.Runtime.finder(this))</c>, with the instance on the stack.</summary>
    private static void SetUpWith(WovenClass woven, Emitter il, MethodDefinition setUp, string finder) =>
        il.Op(OpCodes.Ldsfld, woven.Slots.Runtime)
            .This()
            .Call(woven.Importer.Method(typeof(ClassRuntime), finder))
            .Call(woven.Own(setUp));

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
        il.Op(OpCodes.Dup).Op(OpCodes.Brtrue_S, done);
        il.Op(OpCodes.Pop).This();
        otherwise(il);
        il.Mark(done);
        if (name == GeneratedNames.Context)
        {
            Complete(woven, il);
        }

        il.Return();
        return method;
    }

    /// <summary>
    /// Turns the stored context on the stack into the one that workers see. Any class may need this, because its base
    /// in another assembly may become a component.
    /// </summary>
    private static Emitter Complete(WovenClass woven, Emitter il) =>
        il.This().Call(ContextMethod(woven, nameof(InstanceContext.Of)));

    private static MethodReference ContextMethod(WovenClass woven, string name) =>
        woven.Importer.Method(typeof(InstanceContext), name);

    private static void WriteSetUp(WeaveContext weave, WovenClass woven, MethodDefinition setUp, UnseenField stored)
    {
        var il = new Emitter(setUp);
        var fresh = Emitter.Label();
        stored.Load(il).Op(OpCodes.Brfalse_S, fresh);
        stored.Load(il).Return();
        il.Mark(fresh);

        SubclassContract.SetUpBase(weave, woven, setUp, il);
        if (woven.Plan.Fields.Exists(plan => plan.Injection?.Kind == InjectionKind.Resources))
        {
            stored.LoadAddress(il.Argument(0).This());
            il.Call(ContextMethod(woven, nameof(InstanceContext.ForComponentLazily)));
            il.Op(OpCodes.Starg, setUp.Parameters[0]);
        }

        stored.Store(il, () => il.Argument(0));
        var tracksConstruction = woven.Plan.IsComponent && woven.Plan.Fields.Exists(IsComputed);
        if (tracksConstruction)
        {
            ComponentConstruction.Begin(woven, il.Argument(0));
        }

        foreach (var plan in woven.Plan.Fields)
        {
            if (plan.Injection?.Kind == InjectionKind.Resources)
            {
                InjectResources(weave, woven, il, plan);
            }
            else if (plan.Injection is not null)
            {
                Inject(woven, il, plan, plan.Injection);
                weave.RawAccesses.Add(il.Last);
            }
            else if (plan.Conduit is { IsComputed: true })
            {
                ComputeConduit(woven, il, plan, plan.Conduit);
            }
        }

        if (tracksConstruction)
        {
            ComponentConstruction.End(woven, il.Argument(0));
        }

        il.Argument(0).Return();
    }

    private static bool IsComputed(FieldPlan plan) =>
        plan.Injection?.Kind == InjectionKind.Computed || plan.Conduit is { IsComputed: true };

    /// <summary>The field stays null if the resources are made on first use: all code then asks the context.</summary>
    private static void InjectResources(WeaveContext weave, WovenClass woven, Emitter il, FieldPlan plan)
    {
        var done = Emitter.Label();
        il.Argument(0).Call(ContextMethod(woven, "get_" + nameof(InstanceContext.IsWaiting))).Op(OpCodes.Brtrue, done);
        Inject(woven, il, plan, plan.Injection!);
        weave.RawAccesses.Add(il.Last);
        il.Mark(done);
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
                il.Argument(0).This().TypeOf(type, importer);
                il.Call(ContextMethod(woven, nameof(InstanceContext.RequireFor)));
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
        il.Op(OpCodes.Ldsfld, woven.Slots.Field(slot, function)).Argument(0);
        Complete(woven, il).CallVirtual(invoke);
    }
}
