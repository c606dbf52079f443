using System.Diagnostics.CodeAnalysis;
using Mono.Cecil;

namespace Plastic.Weaving.Emit;

/// <summary>The attributes that the trimmer and the NativeAOT compiler read.</summary>
internal static class TrimmingMarks
{
    /// <summary>Whether an attribute is about what a method's code does, and so belongs with that code.</summary>
    public static bool IsOnMethods(CustomAttribute attribute) =>
        IsRequirement(attribute) || attribute.AttributeType.Name == nameof(UnconditionalSuppressMessageAttribute);

    /// <summary>Whether an attribute makes each use of its method a warning.</summary>
    public static bool IsRequirement(CustomAttribute attribute) =>
        attribute.AttributeType.Name
            is nameof(RequiresUnreferencedCodeAttribute)
                or nameof(RequiresDynamicCodeAttribute)
                or nameof(RequiresAssemblyFilesAttribute);

    /// <summary>Whether a value says which members of its type are reached by reflection.</summary>
    public static bool IsAnnotated(ICustomAttributeProvider value) => AnnotationsOf(value).Any();

    public static void CopyAnnotation(ICustomAttributeProvider from, ICustomAttributeProvider to)
    {
        foreach (var annotation in AnnotationsOf(from).Where(_ => !IsAnnotated(to)))
        {
            to.CustomAttributes.Add(annotation);
        }
    }

    public static void RemoveAnnotation(ICustomAttributeProvider value) =>
        value.CustomAttributes.Remove(AnnotationsOf(value).First());

    /// <summary>Turns off warnings in a member that holds only Plastic's code.</summary>
    public static void Suppress(ICustomAttributeProvider member, Importer importer, params string[] warnings)
    {
        foreach (var warning in warnings)
        {
            member.CustomAttributes.Add(
                importer.Marks.WithStrings(typeof(UnconditionalSuppressMessageAttribute), "Trimming", warning)
            );
        }
    }

    private static IEnumerable<CustomAttribute> AnnotationsOf(ICustomAttributeProvider value) =>
        value.HasCustomAttributes
            ? value.CustomAttributes.Where(found =>
                found.AttributeType.Name == nameof(DynamicallyAccessedMembersAttribute)
            )
            : [];
}
