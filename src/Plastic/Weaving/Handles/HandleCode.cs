using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Reading;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Handles;

/// <summary>The steps that the code of field handles and of method handles have in common.</summary>
internal abstract class HandleCode(WovenClass woven)
{
    protected WovenClass Woven { get; } = woven;

    protected Importer Importer => Woven.Importer;

    /// <summary>Returns true, and writes the exit that returns false.</summary>
    protected static void Finish(Emitter il, Instruction decline)
    {
        il.Op(OpCodes.Ldc_I4_1).Return();
        il.Mark(decline).Op(OpCodes.Ldc_I4_0).Return();
    }

    /// <summary>Moves the object on the stack to a typed local, or declines.</summary>
    protected VariableDefinition Take(Emitter il, Type owner, string test, TypeReference type, Instruction decline)
    {
        var local = il.Local(ValueTypeOf(type));
        il.Op(OpCodes.Ldloca, local).Call(Importer.Method(owner, test, local.VariableType));
        il.Op(OpCodes.Brfalse, decline);
        return local;
    }

    /// <summary>Turns the value on the stack into an object. A reference is followed, and void gives null.</summary>
    protected static void Box(Emitter il, TypeReference type)
    {
        if (type.IsVoid())
        {
            il.Op(OpCodes.Ldnull);
            return;
        }

        if (type.Bare().IsByReference)
        {
            il.Op(OpCodes.Ldobj, ValueTypeOf(type));
        }

        il.Op(OpCodes.Box, ValueTypeOf(type));
    }

    /// <summary>Moves the instance to a typed local, or declines. A static member needs none.</summary>
    protected VariableDefinition? CastInstance(Emitter il, bool isStatic, Instruction decline)
    {
        if (isStatic)
        {
            return null;
        }

        var instance = il.Local(Woven.Self);
        il.Argument(0).Op(OpCodes.Isinst, Woven.Self).Store(instance);
        il.Load(instance).Op(OpCodes.Brfalse, decline);
        return instance;
    }

    protected static void LoadInstance(Emitter il, VariableDefinition? instance)
    {
        if (instance is not null)
        {
            il.Load(instance);
        }
    }

    /// <summary>Starts a method that takes the instance and these parameters, and returns a bool.</summary>
    protected Emitter Override(TypeDefinition handle, string name, params ReadOnlySpan<TypeReference> parameters)
    {
        const MethodAttributes Flags = MethodAttributes.Public | MethodAttributes.Virtual | MethodAttributes.HideBySig;
        var method = Members.Method(name, Flags, Importer.Core.Boolean, [Importer.Core.Object, .. parameters]);
        method.AggressiveInlining = true;
        handle.Methods.Add(method);
        return new Emitter(method);
    }

    /// <summary>
    /// Adds a nested class, and the static method by which a handle gets an instance of it. NativeAOT compiles such a
    /// method for each closed type of a generic class, where it could not close the nested class at run time.
    /// </summary>
    protected TypeDefinition AddClass(string factoryName, Type baseClass)
    {
        const TypeAttributes Flags = TypeAttributes.NestedPrivate | TypeAttributes.Sealed;
        var handle = new TypeDefinition("", Woven.Unique("$Handle"), Flags, Importer.Type(baseClass));
        Woven.Type.NestedTypes.Add(Importer.Marks.Hidden(handle));
        Generics.Copy(Woven.Type.GenericParameters, handle, type => type);

        // A handle passes objects, so the trimmer can check its use of an annotated member no more than reflection's.
        TrimmingMarks.Suppress(handle, Importer, "IL2026", "IL2067", "IL2069", "IL3002", "IL3050");

        var constructor = Members.Method(".ctor", Members.Constructor | MethodAttributes.Public, Importer.Core.Void);
        handle.Methods.Add(constructor);
        new Emitter(constructor).This().Call(Importer.Method(baseClass, ".ctor")).Return();

        var factory = Woven.AddStaticMethod(factoryName, Importer.Core.Object);
        var closed = Generics.Instantiate(handle, Woven.Type.GenericParameters);
        new Emitter(factory).Op(OpCodes.Newobj, Generics.On(closed, constructor)).Return();
        return handle;
    }

    private static TypeReference ValueTypeOf(TypeReference type) =>
        type.Bare() is ByReferenceType reference ? reference.ElementType.Bare() : type.Bare();
}
