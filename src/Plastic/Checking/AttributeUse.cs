using Mono.Cecil;

namespace Plastic.Checking;

/// <summary>One attribute as it is written in an assembly.</summary>
/// <param name="Attribute">The attribute.</param>
/// <param name="Target">What it is written on.</param>
/// <param name="Member">The type or member that is, or has, the target. Null for the assembly and the module.</param>
internal sealed record AttributeUse(
    CustomAttribute Attribute,
    ICustomAttributeProvider Target,
    IMemberDefinition? Member
)
{
    public TypeDefinition? Type => Member as TypeDefinition ?? Member?.DeclaringType;

    public static IEnumerable<AttributeUse> AllIn(ModuleDefinition module)
    {
        var global = On(module.Assembly, null).Concat(On(module, null));
        return global.Concat(module.GetTypes().SelectMany(AllIn));
    }

    private static IEnumerable<AttributeUse> AllIn(TypeDefinition type)
    {
        IMemberDefinition[] members = [type, .. type.Fields, .. type.Properties, .. type.Events, .. type.Methods];
        return members.SelectMany(member => TargetsIn(member).SelectMany(target => On(target, member)));
    }

    private static IEnumerable<ICustomAttributeProvider> TargetsIn(IMemberDefinition member) =>
        member switch
        {
            MethodDefinition method =>
            [
                method,
                method.MethodReturnType,
                .. method.Parameters,
                .. method.GenericParameters,
            ],

            // A nested type repeats the type parameters of the type around it, with their attributes.
            TypeDefinition type =>
            [
                type,
                .. type.GenericParameters.Skip(type.DeclaringType?.GenericParameters.Count ?? 0),
            ],
            _ => [member],
        };

    private static IEnumerable<AttributeUse> On(ICustomAttributeProvider target, IMemberDefinition? member) =>
        target.HasCustomAttributes
            ? target.CustomAttributes.Select(attribute => new AttributeUse(attribute, target, member))
            : [];
}
