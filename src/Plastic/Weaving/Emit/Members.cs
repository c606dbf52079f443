using System.Runtime.CompilerServices;
using Mono.Cecil;
using Plastic.Model;

namespace Plastic.Weaving.Emit;

/// <summary>Makes method definitions and references.</summary>
internal static class Members
{
    public const MethodAttributes Constructor =
        MethodAttributes.HideBySig | MethodAttributes.SpecialName | MethodAttributes.RTSpecialName;

    public static MethodDefinition Method(
        string name,
        MethodAttributes flags,
        TypeReference returnType,
        params ReadOnlySpan<TypeReference> parameters
    ) => WithParameters(new MethodDefinition(name, flags, returnType), parameters);

    public static MethodReference Reference(
        TypeReference owner,
        string name,
        bool hasThis,
        TypeReference returnType,
        params ReadOnlySpan<TypeReference> parameters
    ) => WithParameters(new MethodReference(name, returnType, owner) { HasThis = hasThis }, parameters);

    public static MethodDefinition StaticConstructor(TypeDefinition type)
    {
        var constructor = Method(
            ".cctor",
            Constructor | MethodAttributes.Private | MethodAttributes.Static,
            type.Module.TypeSystem.Void
        );
        type.Methods.Add(constructor);
        return constructor;
    }

    /// <summary>
    /// A private method with another's signature and parameter names. The caller adds it to the class.
    /// </summary>
    public static MethodDefinition Like(MethodDefinition model, string name)
    {
        var method = new MethodDefinition(
            name,
            MethodAttributes.Private | MethodAttributes.HideBySig | (model.Attributes & MethodAttributes.Static),
            model.ReturnType
        )
        {
            DeclaringType = model.DeclaringType,
        };
        if (model.HasGenericParameters)
        {
            Generics.Copy(model.GenericParameters, method, type => type);
        }

        foreach (var parameter in model.Parameters)
        {
            method.Parameters.Add(
                new ParameterDefinition(
                    parameter.Name,
                    parameter.Attributes & (ParameterAttributes.In | ParameterAttributes.Out),
                    parameter.ParameterType
                )
            );
            TrimmingMarks.CopyAnnotation(parameter, method.Parameters[^1]);
        }

        TrimmingMarks.CopyAnnotation(model.MethodReturnType, method.MethodReturnType);
        return method;
    }

    /// <summary>A method from its description. It is in no class yet.</summary>
    public static MethodDefinition Declare(MethodFacts facts, Importer importer)
    {
        var method = new MethodDefinition(facts.Name, (MethodAttributes)facts.Flags, importer.Type(facts.ReturnType));
        foreach (var parameter in facts.TypeParameters)
        {
            AddTypeParameter(method, parameter, importer);
        }

        foreach (var parameter in facts.Parameters)
        {
            method.Parameters.Add(Declare(parameter, importer));
        }

        if (facts.ReturnsReadOnly)
        {
            method.MethodReturnType.CustomAttributes.Add(importer.Marks.Plain(typeof(IsReadOnlyAttribute)));
        }

        return method;
    }

    private static void AddTypeParameter(MethodDefinition method, TypeParameterFacts facts, Importer importer)
    {
        var parameter = new GenericParameter(facts.Name, method)
        {
            Attributes = (GenericParameterAttributes)facts.Flags,
        };
        method.GenericParameters.Add(parameter);
        foreach (var constraint in facts.Constraints)
        {
            parameter.Constraints.Add(new GenericParameterConstraint(importer.Type(constraint)));
        }

        // The unmanaged constraint is a modreq and this attribute together.
        if (Array.Exists(facts.Constraints, type => type.Modifiers.Length > 0))
        {
            parameter.CustomAttributes.Add(importer.Marks.Plain(typeof(IsUnmanagedAttribute)));
        }
    }

    private static ParameterDefinition Declare(ParameterFacts facts, Importer importer)
    {
        var parameter = new ParameterDefinition(facts.Name, ParameterAttributes.None, importer.Type(facts.Type))
        {
            IsOut = facts.RefKind == RefKind.Out,
            IsIn = facts.RefKind == RefKind.In,
        };
        if (facts.RefKind == RefKind.In)
        {
            parameter.CustomAttributes.Add(importer.Marks.Plain(typeof(IsReadOnlyAttribute)));
        }
        else if (AttributeFacts.Has(facts.Attributes, "System.ParamArrayAttribute"))
        {
            parameter.CustomAttributes.Add(importer.Marks.Plain(typeof(ParamArrayAttribute)));
        }

        return parameter;
    }

    private static T WithParameters<T>(T method, ReadOnlySpan<TypeReference> parameters)
        where T : MethodReference
    {
        foreach (var parameter in parameters)
        {
            method.Parameters.Add(new ParameterDefinition(parameter));
        }

        return method;
    }
}
