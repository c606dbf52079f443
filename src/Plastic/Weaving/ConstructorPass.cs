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
///     var nested = $constructing; $constructing = true;
///     /* initialisers */ base();
///     ctor$construction$Worker();          // not after this(...)
///     /* the user's code */
///     if (!nested) Slots.s1(this, $Context());
/// }
/// </code>
/// </summary>
internal static class ConstructorPass
{
    public static void Run(WeaveContext weave) =>
        weave.ForEachClass(woven =>
        {
            if (woven.Context is not null || woven.Plan.ConstructorSteps.Count > 0)
            {
                Extend(weave, woven);
            }
        });

    private static void Extend(WeaveContext weave, WovenClass woven)
    {
        var constructors = woven
            .Type.Methods.Where(method => method is { IsConstructor: true, IsStatic: false, HasBody: true })
            .ToList();
        var constructing = AddNestingFlag(woven, constructors);
        foreach (var constructor in constructors)
        {
            BodyEdits.Edit(constructor, () =>
            {
                AddSteps(weave, woven, constructor);
                if (woven.Context is not null)
                {
                    AddContextSteps(woven, constructor, constructing);
                }
            });
        }
    }

    private static void AddContextSteps(WovenClass woven, MethodDefinition constructor, FieldReference? constructing)
    {
        var tracksConstruction = ComponentConstruction.IsNeeded(woven, constructor);
        var nested = AddSetUp(woven, constructor, constructing, tracksConstruction);
        AddCallbacks(woven, constructor, nested);
        if (tracksConstruction)
        {
            ComponentConstruction.EndAtEachReturn(woven, constructor);
        }
    }

    /// <summary>
    /// Callbacks run once, after the outermost constructor. Only a class that uses <c>this(...)</c> needs to track
    /// that.
    /// </summary>
    private static FieldReference? AddNestingFlag(WovenClass woven, List<MethodDefinition> constructors)
    {
        var chains = constructors.SelectMany(Constructors.ChainCalls).Any(call => CallsOwn(woven, call));
        if (!chains || woven.Plan.OnConstruct.Count == 0)
        {
            return null;
        }

        return woven.Own(woven.AddField("$constructing", woven.Importer.Core.Boolean));
    }

    private static bool CallsOwn(WovenClass woven, Instruction call) =>
        ((MethodReference)call.Operand).DeclaringType.GetElementType() == woven.Type;

    /// <summary>Calls the workers' construction code after each call of a base constructor.</summary>
    private static void AddSteps(WeaveContext weave, WovenClass woven, MethodDefinition constructor)
    {
        var baseCalls = Constructors.ChainCalls(constructor).Where(call => !CallsOwn(woven, call)).ToList();
        foreach (var call in baseCalls)
        {
            var il = Emitter.After(constructor, call);
            foreach (var step in woven.Plan.ConstructorSteps.Where(weave.Compiled.ContainsKey))
            {
                il.This().Call(woven.Own(weave.Compiled[step]));
            }
        }
    }

    /// <summary>
    /// Returns the local that says whether another constructor of the class called this one, if that can happen.
    /// </summary>
    private static VariableDefinition? AddSetUp(
        WovenClass woven,
        MethodDefinition constructor,
        FieldReference? constructing,
        bool tracksConstruction
    )
    {
        var il = Emitter.After(constructor, null).This();
        if (Constructors.IsCopy(constructor))
        {
            // The copy that a with-expression makes has its original's context.
            var setUp = woven.Type.Methods.First(method => method.Name == GeneratedNames.SetUp);
            il.Argument(0).CallVirtual(woven.Own(woven.Context!)).Call(woven.Own(setUp));
        }
        else
        {
            il.Call(woven.Own(woven.Begin!));
        }

        if (tracksConstruction)
        {
            ComponentConstruction.Begin(woven, il);
        }
        else
        {
            il.Op(OpCodes.Pop);
        }

        if (constructing is null)
        {
            return null;
        }

        var nested = il.Local(constructing.FieldType);
        il.This().Op(OpCodes.Ldfld, constructing).Store(nested);
        il.This().Int(1).Op(OpCodes.Stfld, constructing);
        return nested;
    }

    private static void AddCallbacks(WovenClass woven, MethodDefinition constructor, VariableDefinition? nested)
    {
        if (woven.Plan.OnConstruct.Count == 0)
        {
            return;
        }

        var callback = woven.Importer.Type(typeof(Action<object, IInstanceContext>));
        var invoke = Generics.On(callback, woven.Importer.Method(typeof(Action<,>), nameof(Action.Invoke)));
        var exits = constructor.Body.Instructions.Where(instruction => instruction.OpCode.Code == Code.Ret).ToList();
        foreach (var exit in exits)
        {
            var il = Emitter.Replacing(constructor, exit);
            var end = Emitter.Label();
            if (nested is not null)
            {
                il.Load(nested).Op(OpCodes.Brtrue, end);
            }

            foreach (var slot in woven.Plan.OnConstruct)
            {
                il.Op(OpCodes.Ldsfld, woven.Slots.Field(slot, callback));
                il.This();
                il.This().Call(woven.Own(woven.Context!));
                il.CallVirtual(invoke);
            }

            il.Mark(end).Return();
        }
    }
}
