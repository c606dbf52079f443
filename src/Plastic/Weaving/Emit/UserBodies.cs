using Mono.Cecil;
using Mono.Cecil.Cil;
using MethodBase = System.Reflection.MethodBase;

namespace Plastic.Weaving.Emit;

/// <summary>Moves the user's code out of its method, so that it behaves and debugs as it did there.</summary>
internal static class UserBodies
{
    /// <summary>The flags that are about the code, and so move with it.</summary>
    private const MethodImplAttributes BodyFlags =
        MethodImplAttributes.NoInlining
        | MethodImplAttributes.NoOptimization
        | MethodImplAttributes.Synchronized
        | MethodImplAttributes.AggressiveInlining
        | MethodImplAttributes.AggressiveOptimization;

    /// <summary>Returns a private method that has the body. The caller adds it to the class.</summary>
    public static MethodDefinition Detach(WeaveContext weave, WovenClass woven, MethodDefinition method, string name)
    {
        var moved = Members.Like(method, name);
        Move(woven, method, moved);
        if (weave.Catalog.CalleesOf(moved).Contains(nameof(MethodBase.GetCurrentMethod)))
        {
            KeepCurrentMethod(woven, method, moved);
        }

        CopyToolAttributes(woven, method, moved);
        if (method.IsConstructor && method.Module.HasSymbols && moved.CustomAttributes.Any(IsForCoverage))
        {
            ForgetInitialiserLines(moved);
        }

        return moved;
    }

    public static void Move(WovenClass woven, MethodDefinition from, MethodDefinition to)
    {
        BodyEdits.Move(from, to);
        to.ImplAttributes |= from.ImplAttributes & BodyFlags;
        if (!from.HasCustomAttributes)
        {
            return;
        }

        foreach (var attribute in from.CustomAttributes.Where(IsAboutCode).Except(to.CustomAttributes).ToList())
        {
            to.CustomAttributes.Add(attribute);
        }

        if (woven.Type.Module.HasSymbols && from.CustomAttributes.Any(IsStateMachine))
        {
            RedirectStateMachine(woven, from, to);
        }
    }

    public static bool IsStateMachine(CustomAttribute attribute) =>
        attribute.AttributeType.Name.EndsWith("StateMachineAttribute", StringComparison.Ordinal);

    /// <summary>
    /// Coverage tools and the trimmer read a method's attributes, and for an accessor also its property's.
    /// </summary>
    private static void CopyToolAttributes(WovenClass woven, MethodDefinition original, MethodDefinition moved)
    {
        CopyToolAttributes(original, moved);
        foreach (var group in original.IsSpecialName ? woven.GroupsByAccessor[original] : [])
        {
            CopyToolAttributes(group, moved);
        }
    }

    private static void CopyToolAttributes(ICustomAttributeProvider owner, MethodDefinition moved)
    {
        if (!owner.HasCustomAttributes)
        {
            return;
        }

        foreach (var attribute in owner.CustomAttributes)
        {
            if (IsForCoverage(attribute) || TrimmingMarks.IsOnMethods(attribute))
            {
                moved.CustomAttributes.Add(attribute);
            }
        }
    }

    /// <summary>
    /// Coverlet excludes everything between the first and the last line of an excluded method that is no constructor.
    /// With the lines of the field initialisers, that would be most of the class.
    /// </summary>
    private static void ForgetInitialiserLines(MethodDefinition constructorBody)
    {
        var chainCall = Fields.Constructors.ChainCalls(constructorBody).FirstOrDefault();
        var points = constructorBody.DebugInformation.SequencePoints;
        while (points.Count > 1 && points[1].Offset <= chainCall?.Offset)
        {
            points.RemoveAt(0);
        }
    }

    private static bool IsForCoverage(CustomAttribute attribute) =>
        attribute.AttributeType.Name
            is "ExcludeFromCodeCoverageAttribute"
                or "ExcludeFromCoverageAttribute"
                or "CompilerGeneratedAttribute"
                or "GeneratedCodeAttribute"
                or "ObsoleteAttribute";

    /// <summary>Makes <c>MethodBase.GetCurrentMethod()</c> in a moved body give the method that it came from.</summary>
    private static void KeepCurrentMethod(WovenClass woven, MethodDefinition original, MethodDefinition moved)
    {
        var calls = moved.Body.Instructions.Where(IsGetCurrentMethod).ToList();
        Type[] handles = [typeof(RuntimeMethodHandle), typeof(RuntimeTypeHandle)];
        var fromHandles = woven.Importer.Method(
            typeof(MethodBase).GetMethod(nameof(MethodBase.GetMethodFromHandle), handles)!
        );
        BodyEdits.Edit(moved, () =>
        {
            foreach (var call in calls)
            {
                var il = Emitter.Replacing(moved, call);
                il.Op(OpCodes.Ldtoken, original).Op(OpCodes.Ldtoken, woven.Type).Call(fromHandles);
            }
        });
    }

    private static bool IsGetCurrentMethod(Instruction instruction) =>
        instruction.Operand is MethodReference { Name: nameof(MethodBase.GetCurrentMethod) } called
        && called.DeclaringType.FullName == typeof(MethodBase).FullName;

    /// <summary>The symbols of an async method or iterator name the method that starts it, for the debugger.</summary>
    private static void RedirectStateMachine(WovenClass woven, MethodDefinition from, MethodDefinition to)
    {
        var steps = woven.Type.NestedTypes.SelectMany(nested => nested.Methods).Where(step => step.Name == "MoveNext");
        foreach (var step in steps.Where(step => step.DebugInformation.StateMachineKickOffMethod == from))
        {
            step.DebugInformation.StateMachineKickOffMethod = to;
        }
    }

    private static bool IsAboutCode(CustomAttribute attribute) =>
        IsStateMachine(attribute)
        || attribute.AttributeType.Name
            is "StackTraceHiddenAttribute"
                or "DebuggerHiddenAttribute"
                or "DebuggerStepThroughAttribute"
                or "DebuggerNonUserCodeAttribute";
}
