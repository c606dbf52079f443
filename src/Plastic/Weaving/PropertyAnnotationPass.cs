using Mono.Cecil;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving;

/// <summary>
/// Moves a property's trimming annotation to its accessors and its field. The trimmer does the same, but only for as
/// long as the accessors have the code that the compiler gave them.
/// <code>
/// [DynamicallyAccessedMembers(M)] Type Kind { get; }
/// becomes   [field: DynamicallyAccessedMembers(M)] Type Kind { [return: DynamicallyAccessedMembers(M)] get; }
/// </code>
/// </summary>
internal static class PropertyAnnotationPass
{
    public static void Run(WeaveContext weave) =>
        weave.ForEachClass(woven =>
        {
            foreach (var property in woven.Type.Properties.Where(TrimmingMarks.IsAnnotated))
            {
                var storage = woven.Type.Fields.FirstOrDefault(field =>
                    field.Name == GeneratedNames.BackingField(property.Name)
                );
                if (
                    woven.Fields.ContainsValue(storage!)
                    || woven.Methods.Any(method => Changes(method.Key, method.Value, property))
                )
                {
                    MoveAnnotation(property, storage);
                }
            }
        });

    private static bool Changes(MethodPlan plan, MethodDefinition method, PropertyDefinition property) =>
        (method == property.GetMethod || method == property.SetMethod) && (plan.HasNewBody || plan.Advice.Count > 0);

    private static void MoveAnnotation(PropertyDefinition property, FieldDefinition? storage)
    {
        ICustomAttributeProvider?[] places =
        [
            storage,
            property.GetMethod?.MethodReturnType,
            property.SetMethod?.Parameters[^1],
        ];
        foreach (var place in places.OfType<ICustomAttributeProvider>())
        {
            TrimmingMarks.CopyAnnotation(property, place);
        }

        TrimmingMarks.RemoveAnnotation(property);
    }
}
