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
/// InstanceContext $Context() => $context ?? $Begin();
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
            if (!woven.Plan.HasInstanceState)
            {
                return;
            }

            var importer = woven.Importer;
            var contextType = importer.Type(typeof(InstanceContext));
            var stored = woven.Own(woven.AddField("$context", contextType));
            var setUp = woven.AddMethod(GeneratedNames.SetUp, contextType, contextType);
            SetUp(weave, woven, setUp, stored);

            MethodDefinition ContextOr(string name, Func<Emitter, Emitter> otherwise)
            {
                var (method, done) = (woven.AddMethod(name, contextType), Emitter.Label());
                method.IsAssembly = method.AggressiveInlining = true;
                otherwise(
                        new Emitter(method)
                            .This()
                            .Op(OpCodes.Ldfld, stored)
                            .Op(OpCodes.Dup)
                            .Op(OpCodes.Brtrue, done)
                            .Op(OpCodes.Pop)
                            .This()
                    )
                    .Mark(done)
                    .Return();
                return method;
            }

            // A constructor always sets up, so it inlines all of that. Any other code almost never does, so it inlines none.
            setUp.AggressiveInlining = true;
            woven.Begin = ContextOr("$Begin", il =>
                il.Op(OpCodes.Ldsfld, woven.Slots.Runtime)
                    .This()
                    .Call(importer.Method(typeof(ClassRuntime), nameof(ClassRuntime.ContextFor)))
                    .Call(woven.Own(setUp))
            );
            var late = woven.AddMethod("$Late", contextType);
            late.NoInlining = true;
            new Emitter(late).This().Call(woven.Own(woven.Begin)).Return();
            woven.Context = ContextOr("$Context", il => il.Call(woven.Own(late)));
        });

    public static TypeReference ConduitType(WovenClass woven, FieldPlan plan) =>
        Generics.Instantiate(
            woven.Importer.Type(typeof(IFieldConduit<>)).GetElementType(),
            [plan.Conduit!.IsTyped ? woven.Fields[plan].FieldType.Bare() : woven.Importer.Core.Object]
        );

    private static void SetUp(WeaveContext weave, WovenClass woven, MethodDefinition setUp, FieldReference stored)
    {
        var importer = woven.Importer;
        var il = new Emitter(setUp);
        var fresh = Emitter.Label();
        il.This()
            .Op(OpCodes.Ldfld, stored)
            .Op(OpCodes.Brfalse, fresh)
            .This()
            .Op(OpCodes.Ldfld, stored)
            .Op(OpCodes.Ret)
            .Mark(fresh);

        // The base may have been woven by an earlier build, so this looks for the method and not for a plan.
        if (
            weave
                .Resolver.Lineage(woven.Plan.Type.Self)
                .Zip(woven.Type.Lineage())
                .Skip(1)
                .FirstOrDefault(pair => pair.Second.Methods.Any(method => method.Name == GeneratedNames.SetUp)) is
            ({ } type, { } definition)
        )
        {
            importer.Opened.Add(Describer.AssemblyOf(definition));
            il.This()
                .Argument(0)
                .Call(
                    Members.Reference(
                        importer.Type(type),
                        GeneratedNames.SetUp,
                        hasThis: true,
                        stored.FieldType,
                        stored.FieldType
                    )
                )
                .Op(OpCodes.Starg, setUp.Parameters[0]);
        }

        if (woven.Plan.Fields.Exists(plan => plan.Injection?.Kind == InjectionKind.Resources))
        {
            il.Argument(0)
                .This()
                .Call(importer.Method(typeof(InstanceContext), nameof(InstanceContext.ForComponent)))
                .Op(OpCodes.Starg, setUp.Parameters[0]);
        }

        il.This().Argument(0).Op(OpCodes.Stfld, stored);
        foreach (var plan in woven.Plan.Fields)
        {
            if (plan.Injection is { } injection)
            {
                var field = woven.Fields[plan];
                Value(woven, il.This(), injection, field.FieldType.Bare());
                il.Op(OpCodes.Ldstr, plan.Ref.ToString())
                    .Call(importer.Method(typeof(Values), nameof(Values.ForField), field.FieldType.Bare()));
                weave.RawAccesses.Add(il.Op(OpCodes.Stfld, woven.Own(field)).Last);
            }
            else if (plan.Conduit is { IsComputed: true } conduit)
            {
                var field = woven.ComputedConduits[plan] = woven.AddField(
                    "$conduit_" + plan.Facts.StorageName,
                    ConduitType(woven, plan)
                );
                Compute(woven, il.This(), conduit.Slot)
                    .Op(OpCodes.Ldstr, plan.Ref.ToString())
                    .Call(importer.Method(typeof(Values), nameof(Values.Conduit)))
                    .Op(OpCodes.Stfld, woven.Own(field));
            }
        }

        il.Argument(0).Return();
    }

    private static Emitter Value(WovenClass woven, Emitter il, Injection injection, TypeReference type) =>
        injection.Kind switch
        {
            InjectionKind.Constant => il.Op(
                OpCodes.Ldsfld,
                woven.Slots.Field(injection.Slot!, woven.Importer.Core.Object)
            ),
            InjectionKind.Computed => Compute(woven, il, injection.Slot!),
            _ => il.Argument(0)
                .TypeOf(type, woven.Importer)
                .Call(woven.Importer.Method(typeof(InstanceContext), nameof(InstanceContext.Require))),
        };

    private static Emitter Compute(WovenClass woven, Emitter il, string slot)
    {
        var function = woven.Importer.Type(typeof(Func<IInstanceContext, object>));
        return il.Op(OpCodes.Ldsfld, woven.Slots.Field(slot, function))
            .Argument(0)
            .CallVirtual(Generics.On(function, woven.Importer.Method(typeof(Func<,>), nameof(Action.Invoke))));
    }
}
