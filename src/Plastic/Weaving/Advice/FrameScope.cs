using Mono.Cecil;
using Plastic.Model;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>
/// Makes the invocation classes of one advised method. They are nested in the method's class, and their type
/// parameters are that class's followed by the method's.
/// </summary>
internal sealed class FrameScope(WovenClass woven, MethodDefinition method)
{
    public WovenClass Woven { get; } = woven;

    public MethodDefinition Method { get; } = method;

    public bool IsGeneric { get; } = woven.Type.HasGenericParameters || method.HasGenericParameters;

    /// <summary>
    /// Whether the class that holds the arguments can stand outside the method's class, and so serve other methods. A
    /// nested type of another assembly may be protected, and then only code inside the class can use it.
    /// </summary>
    public bool CanShareShape => !IsGeneric && !SignatureTypes.Any(HasForeignNestedType);

    public Importer Importer => Woven.Importer;

    private IEnumerable<TypeReference> SignatureTypes =>
        Method.Parameters.Select(parameter => parameter.ParameterType).Append(Method.ReturnType);

    /// <summary>Adds an override to an invocation class, and returns the emitter for its body.</summary>
    public static Emitter Override(TypeDefinition type, MethodReference inherited)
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
        return new Emitter(method);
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

    public TypeDefinition AddClass(TypeAttributes flags)
    {
        var arity = Method.HasGenericParameters ? $"`{Method.GenericParameters.Count}" : "";
        var type = new TypeDefinition(
            "",
            $"{CSharpWords.ToIdentifier(Method.Name)}${Woven.Type.NestedTypes.Count}{arity}",
            flags | TypeAttributes.NestedPrivate | TypeAttributes.BeforeFieldInit
        );
        Woven.Type.NestedTypes.Add(Importer.Marks.Hidden(type));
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

    /// <summary>Gives a class its base, and returns its constructor.</summary>
    public MethodDefinition Derive(TypeDefinition type, MethodReference baseConstructor)
    {
        type.BaseType = baseConstructor.DeclaringType is TypeDefinition own ? Self(own) : baseConstructor.DeclaringType;
        var constructor = Members.Method(".ctor", Members.Constructor | MethodAttributes.Public, Importer.Core.Void);
        type.Methods.Add(constructor);
        new Emitter(constructor).This().Call(Generics.On(type.BaseType, baseConstructor)).Return();
        return constructor;
    }

    private bool HasForeignNestedType(TypeReference type) =>
        type switch
        {
            GenericParameter => false,
            GenericInstanceType instance => instance
                .GenericArguments.Append(instance.ElementType)
                .Any(HasForeignNestedType),
            FunctionPointerType pointer => pointer
                .Parameters.Select(parameter => parameter.ParameterType)
                .Append(pointer.ReturnType)
                .Any(HasForeignNestedType),
            TypeSpecification wrapper => HasForeignNestedType(wrapper.ElementType),
            _ => type.IsNested && type.Scope != Importer.Module,
        };

    private TypeReference AsClassParameter(TypeReference type)
    {
        if (type is not GenericParameter { Type: GenericParameterType.Method } parameter)
        {
            return type;
        }

        return Importer.Parameter(ofMethod: false, Woven.Type.GenericParameters.Count + parameter.Position);
    }
}
