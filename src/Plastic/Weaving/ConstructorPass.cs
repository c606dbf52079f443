using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;
using Plastic.Weaving.Emit;
using Plastic.Weaving.Fields;

namespace Plastic.Weaving;

/// <summary>
/// Adds the steps of construction to every constructor.
/// <code>
/// Cart(int size) {
///     $Begin();                            // sets the object up, once
///     var outermost = !$constructing; $constructing = true;
///     /* initialisers */ base();
///     ctor$construction$Worker();          // not after this(...)
///     /* the user's code */
///     if (outermost) Slots.s1(this, $Context());
/// }
/// </code>
/// </summary>
internal static class ConstructorPass
{
    public static void Run(WeaveContext weave) =>
        weave.ForEachClass(woven =>
        {
            if (woven.Context is null && woven.Plan.ConstructorSteps.Count == 0)
            {
                return;
            }

            var constructors = woven
                .Type.Methods.Where(method => method is { IsConstructor: true, IsStatic: false, HasBody: true })
                .ToList();
            var chains = constructors.Exists(constructor =>
                Constructors.ChainCalls(constructor).Any(call => CallsOwn(woven, call))
            );
            var constructing =
                chains && woven.Plan.OnConstruct.Count > 0
                    ? woven.Own(woven.AddField("$constructing", woven.Importer.Core.Boolean))
                    : null;
            foreach (var constructor in constructors)
            {
                BodyEdits.Edit(constructor, () =>
                {
                    foreach (
                        var call in Constructors.ChainCalls(constructor).Where(call => !CallsOwn(woven, call)).ToList()
                    )
                    {
                        var steps = Emitter.After(constructor, call);
                        woven
                            .Plan.ConstructorSteps.FindAll(weave.Compiled.ContainsKey)
                            .ForEach(step => steps.This().Call(woven.Own(weave.Compiled[step])));
                    }

                    if (woven.Context is not null)
                    {
                        AddCallbacks(woven, constructor, AddSetUp(woven, constructor, constructing));
                    }
                });
            }
        });

    private static bool CallsOwn(WovenClass woven, Instruction call) =>
        ((MethodReference)call.Operand).DeclaringType.GetElementType() == woven.Type;

    /// <summary>Returns the local that says whether another constructor of the class called this one, if that can happen.</summary>
    private static VariableDefinition? AddSetUp(
        WovenClass woven,
        MethodDefinition constructor,
        FieldReference? constructing
    )
    {
        var il = Emitter.After(constructor, null).This();

        // The copy that a with-expression makes has its original's context.
        _ = Constructors.IsCopy(constructor)
            ? il.Argument(0)
                .CallVirtual(woven.Own(woven.Context!))
                .Call(woven.Own(woven.Type.Methods.First(method => method.Name == GeneratedNames.SetUp)))
            : il.Call(woven.Own(woven.Begin!));
        il.Op(OpCodes.Pop);
        if (constructing is null)
        {
            return null;
        }

        var nested = il.Local(constructing.FieldType);
        il.This().Op(OpCodes.Ldfld, constructing).Store(nested).This().Int(1).Op(OpCodes.Stfld, constructing);
        return nested;
    }

    private static void AddCallbacks(WovenClass woven, MethodDefinition constructor, VariableDefinition? nested)
    {
        foreach (
            var exit in constructor
                .Body.Instructions.Where(instruction =>
                    instruction.OpCode.Code == Code.Ret && woven.Plan.OnConstruct.Count > 0
                )
                .ToList()
        )
        {
            var callback = woven.Importer.Type(typeof(Action<object, IInstanceContext>));
            var (il, end) = (Emitter.Replacing(constructor, exit), Emitter.Label());
            if (nested is not null)
            {
                il.Load(nested).Op(OpCodes.Brtrue, end);
            }

            foreach (var slot in woven.Plan.OnConstruct)
            {
                il.Op(OpCodes.Ldsfld, woven.Slots.Field(slot, callback))
                    .This()
                    .This()
                    .Call(woven.Own(woven.Context!))
                    .CallVirtual(
                        Generics.On(callback, woven.Importer.Method(typeof(Action<,>), nameof(Action.Invoke)))
                    );
            }

            il.Mark(end).Return();
        }
    }
}
