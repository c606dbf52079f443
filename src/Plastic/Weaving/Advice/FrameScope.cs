using Mono.Cecil;
using Plastic.Model;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>Makes the classes for one advised method. They are nested in its class, and take the class's type parameters and then the method's.</summary>
internal sealed class FrameScope(WovenClass woven, MethodDefinition method)
{
    public WovenClass Woven { get; } = woven;

    public MethodDefinition Method { get; } = method;

    public bool IsGeneric { get; } = woven.Type.HasGenericParameters || method.HasGenericParameters;

    public Importer Importer => Woven.Importer;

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

    /// <summary>A type of the method's signature, as code in these classes names it.</summary>
    public TypeReference Inside(TypeReference type) =>
        !Method.HasGenericParameters
            ? type
            : Generics.Rebuild(type, leaf =>
                leaf is GenericParameter { Type: GenericParameterType.Method } parameter
                    ? Importer.Parameter(ofMethod: false, Woven.Type.GenericParameters.Count + parameter.Position)
                    : leaf
            );

    /// <summary>A method that has the advised one's type parameters, as code in these classes names it.</summary>
    public MethodReference Inside(MethodDefinition target) =>
        IsGeneric
            ? Generics.Instantiate(Generics.On(Woven.Self, target), target.GenericParameters.Select(Inside))
            : target;

    /// <summary>One of these classes, as they name each other.</summary>
    public TypeReference Self(TypeDefinition type) =>
        IsGeneric ? Generics.Instantiate(type, type.GenericParameters) : type;

    /// <summary>One of these classes, as the advised method names it.</summary>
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
}
