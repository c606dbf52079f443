using Mono.Cecil;
using Plastic.Reading;

namespace Plastic.Weaving.Emit;

/// <summary>
/// Gives an introduced method what a compiler and a framework read from the method that it overrides or implements:
/// defaults, nullability, <c>params</c>, caller information and tuple names.
/// </summary>
internal sealed class SignatureDetails(Importer importer, AssemblyCatalog catalog)
{
    private const ParameterAttributes Optional = ParameterAttributes.Optional | ParameterAttributes.HasDefault;

    /// <summary>The method must be in its class already.</summary>
    public void Copy(MethodDefinition model, MethodDefinition method)
    {
        var nullability = new Nullability(importer, model, method);
        foreach (var (from, to) in model.Parameters.Zip(method.Parameters))
        {
            to.Attributes |= from.Attributes & Optional;
            if (from.HasConstant)
            {
                to.Constant = StringConstants.ExactValueOf(from, () => catalog.ImageOf(model.Module));
            }

            // The model's attributes decide between in and ref readonly.
            to.CustomAttributes.Clear();
            CopyAttributes(from, to, from.ParameterType);
            nullability.Copy(from, to, from.ParameterType);
        }

        CopyAttributes(model.MethodReturnType, method.MethodReturnType, model.ReturnType);
        nullability.Copy(model.MethodReturnType, method.MethodReturnType, model.ReturnType);
        foreach (var (from, to) in model.GenericParameters.Zip(method.GenericParameters))
        {
            CopyAttributes(from, to, from);
            nullability.Copy(from, to, from);
        }
    }

    private static bool IsPartOfSignature(TypeReference attribute) =>
        attribute.FullName == "System.ParamArrayAttribute"
        || attribute.Namespace == "System.Diagnostics.CodeAnalysis"
        || (attribute.Namespace == "System.Runtime.CompilerServices" && attribute.Name != "NullableAttribute");

    /// <summary>
    /// These have an entry for each part of a type, so they no longer fit once a type argument is put in.
    /// </summary>
    private static bool DescribesParts(TypeReference attribute) =>
        attribute.Name is "DynamicAttribute" or "TupleElementNamesAttribute" or "NativeIntegerAttribute";

    private static bool MayGrow(TypeReference type)
    {
        var mentionsClassParameter = false;
        Generics.Rebuild(type, leaf =>
        {
            mentionsClassParameter |= leaf is GenericParameter { Type: GenericParameterType.Type };
            return leaf;
        });
        return mentionsClassParameter;
    }

    private void CopyAttributes(ICustomAttributeProvider from, ICustomAttributeProvider to, TypeReference type)
    {
        foreach (var attribute in from.CustomAttributes.Where(found => IsPartOfSignature(found.AttributeType)))
        {
            var isPresent = Describer.Has(to, attribute.AttributeType.Name);
            if (!isPresent && !(DescribesParts(attribute.AttributeType) && MayGrow(type)))
            {
                to.CustomAttributes.Add(Import(attribute));
            }
        }
    }

    private CustomAttribute Import(CustomAttribute attribute)
    {
        if (attribute.Constructor.Module == importer.Module)
        {
            return attribute;
        }

        var describer = new Describer();
        TypeReference Own(TypeReference type) => importer.Type(describer.Type(type));
        var constructor = Generics.Reference(Own(attribute.AttributeType), attribute.Constructor, Own);
        return new CustomAttribute(constructor, attribute.GetBlob());
    }
}
