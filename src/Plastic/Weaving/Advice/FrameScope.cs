using Mono.Cecil;
using Plastic.Model;
using Plastic.Reading;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>
/// One advised method, as its invocation classes see it. They are nested in the method's class, and their type
/// parameters are that class's followed by the method's.
/// </summary>
internal sealed class FrameScope
{
    public FrameScope(WovenClass woven, MethodDefinition method, MethodFacts facts, SharedInstructions shared)
    {
        Shared = shared;
        Woven = woven;
        Method = method;
        IsGeneric = woven.Type.HasGenericParameters || method.HasGenericParameters;
        if (!method.ReturnType.IsVoid())
        {
            Result = Describe(Call.Result, method.ReturnType.Bare(), RefKind.None);
            Values.Add(Result);
        }

        for (var i = 0; i < facts.Parameters.Length; i++)
        {
            Arguments.Add(Describe(i, method.Parameters[i].ParameterType.Bare(), facts.Parameters[i].RefKind));
        }

        Values.AddRange(Arguments);
        TypeArguments = Values.FindAll(value => value.IsTypeArgument).ConvertAll(value => value.Type);
    }

    public WovenClass Woven { get; }

    public MethodDefinition Method { get; }

    public SharedInstructions Shared { get; }

    public bool IsGeneric { get; }

    public FrameValue? Result { get; }

    public List<FrameValue> Arguments { get; } = [];

    /// <summary>The result, if there is one, and then the arguments.</summary>
    public List<FrameValue> Values { get; } = [];

    /// <summary>The type arguments of the method's shape, as the method names them.</summary>
    public List<TypeReference> TypeArguments { get; }

    public Importer Importer => Woven.Importer;

    /// <summary>Adds an override to an invocation class, and returns the emitter for its body.</summary>
    public static Emitter Override(TypeDefinition type, MethodReference inherited, SharedInstructions? shared = null)
    {
        var method = new MethodDefinition(
            inherited.Name,
            MethodAttributes.Public | MethodAttributes.Virtual | MethodAttributes.HideBySig,
            inherited.ReturnType
        )
        {
            AggressiveInlining = true,
        };
        for (var i = 0; inherited.HasParameters && i < inherited.Parameters.Count; i++)
        {
            method.Parameters.Add(new ParameterDefinition(inherited.Parameters[i].ParameterType));
        }

        type.Methods.Add(method);
        return new Emitter(method, shared);
    }

    /// <summary>Gives a class the base that has this constructor, and returns its own constructor.</summary>
    public static MethodDefinition Derive(
        TypeDefinition type,
        MethodReference baseConstructor,
        SharedInstructions? shared = null
    )
    {
        type.BaseType = baseConstructor.DeclaringType;
        var constructor = Members.Method(
            ".ctor",
            Members.Constructor | MethodAttributes.Public,
            baseConstructor.ReturnType
        );
        type.Methods.Add(constructor);
        new Emitter(constructor, shared).This().Call(baseConstructor).Return();
        return constructor;
    }

    /// <summary>A type of the method's signature, as code in the invocation classes names it.</summary>
    public TypeReference Inside(TypeReference type) =>
        Method.HasGenericParameters ? Generics.Rebuild(type, AsClassParameter) : type;

    /// <summary>A method with the advised one's type parameters, as the invocation classes name it.</summary>
    public MethodReference Inside(MethodDefinition target) =>
        IsGeneric
            ? Generics.Instantiate(Generics.On(Woven.Self, target), target.GenericParameters.Select(Inside))
            : target;

    /// <summary>An invocation class, as code in the invocation classes names it.</summary>
    public TypeReference Self(TypeDefinition type) =>
        IsGeneric ? Generics.Instantiate(type, type.GenericParameters) : type;

    /// <summary>An invocation class, as the advised method names it.</summary>
    public TypeReference Outside(TypeDefinition type) =>
        IsGeneric ? Generics.Instantiate(type, Woven.Type.GenericParameters.Concat(Method.GenericParameters)) : type;

    public TypeDefinition AddClass()
    {
        var arity = Method.HasGenericParameters ? $"`{Method.GenericParameters.Count}" : "";
        var type = new TypeDefinition(
            "",
            $"Call${Woven.Type.NestedTypes.Count}{arity}",
            TypeAttributes.Sealed | TypeAttributes.NestedPrivate | TypeAttributes.BeforeFieldInit
        );

        // Stack traces leave out its methods without an attribute, because they are marked for inlining.
        Woven.Type.NestedTypes.Add(Importer.Marks.Generated(type));
        if (IsGeneric)
        {
            Generics.Copy(Woven.Type.GenericParameters.Concat(Method.GenericParameters), type, Inside);
        }

        // The trimmer has checked the method's callers, and the invocation only passes on what they gave.
        if (Method.Parameters.Append<ICustomAttributeProvider>(Method.MethodReturnType).Any(TrimmingMarks.IsAnnotated))
        {
            TrimmingMarks.Suppress(type, Importer, "IL2077", "IL2111");
        }

        if (Method.CustomAttributes.Concat(Woven.Type.CustomAttributes).Any(TrimmingMarks.IsRequirement))
        {
            TrimmingMarks.Suppress(type, Importer, "IL2026", "IL3050", "IL3002");
        }

        return type;
    }

    private FrameValue Describe(int index, TypeReference declared, RefKind kind)
    {
        var type = declared is ByReferenceType reference ? reference.ElementType.Bare() : declared;
        var isStackOnly = IsStackOnly(type);
        var storage = isStackOnly ? Storage.Stack : Storage.Copy;
        if (declared.IsByReference)
        {
            storage = index == Call.Result ? Storage.Reference : Storage.Alias;
        }

        var typing = storage == Storage.Reference ? Typing.Opaque : TypingOf(type, isStackOnly);
        return new FrameValue(index, type, storage, typing, HasSpare: kind == RefKind.In && !isStackOnly);
    }

    private static Typing TypingOf(TypeReference type, bool isStackOnly)
    {
        if (type.IsGenericParameter)
        {
            return isStackOnly ? Typing.ArgumentOrRefStruct : Typing.Argument;
        }

        if (isStackOnly || type.IsPointer || type.IsFunctionPointer)
        {
            return Typing.Opaque;
        }

        return type.IsValueType ? Typing.Argument : Typing.Object;
    }

    private bool IsStackOnly(TypeReference type)
    {
        if (type is not GenericParameter parameter)
        {
            return type.IsStackOnly();
        }

        // An introduced method's signature names a type parameter by position only, so look up its declaration.
        var ofMethod = parameter.Type == GenericParameterType.Method;
        var declared = ofMethod ? Method.GenericParameters : Woven.Type.GenericParameters;
        return declared[parameter.Position].IsStackOnly();
    }

    private TypeReference AsClassParameter(TypeReference type)
    {
        if (type is not GenericParameter { Type: GenericParameterType.Method } parameter)
        {
            return type;
        }

        return Importer.Parameter(ofMethod: false, Woven.Type.GenericParameters.Count + parameter.Position);
    }
}
