using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Plastic.Model;

namespace Plastic.Runtime;

/// <summary>A loaded accessor with its property or event.</summary>
internal sealed record LoadedAccessor(MethodInfo Method, MemberInfo Group, bool IsAuto)
{
    /// <summary>The accessor and those that it overrides, nearest first. Empty if the method is no accessor.</summary>
    public static List<LoadedAccessor> Chain(MethodInfo method)
    {
        var chain = new List<LoadedAccessor>();
        if (!method.IsSpecialName || method.DeclaringType is not { } owner)
        {
            return chain;
        }

        var root = method.GetBaseDefinition();
        foreach (var type in Values.Lineage(owner))
        {
            var accessor = DeclaredIn(type)
                .FirstOrDefault(found => found.Method.GetBaseDefinition().HasSameMetadataDefinitionAs(root));
            if (accessor is not null)
            {
                chain.Add(accessor);
            }
        }

        return chain;
    }

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2070",
        Justification = "A woven assembly tells the trimmer to keep the members of the classes that it changed."
    )]
    private static List<LoadedAccessor> DeclaredIn(Type type)
    {
        var accessors = new List<LoadedAccessor>();
        foreach (var property in type.GetProperties(ReflectedTypes.AllDeclared))
        {
            var isAuto =
                type.GetField(GeneratedNames.BackingField(property.Name), ReflectedTypes.AllDeclared) is not null;
            foreach (var method in property.GetAccessors(nonPublic: true))
            {
                accessors.Add(new LoadedAccessor(method, property, isAuto));
            }
        }

        foreach (var declared in type.GetEvents(ReflectedTypes.AllDeclared))
        {
            MethodInfo?[] methods = [declared.AddMethod, declared.RemoveMethod];
            foreach (var method in methods.OfType<MethodInfo>())
            {
                accessors.Add(new LoadedAccessor(method, declared, IsAuto: false));
            }
        }

        return accessors;
    }
}
