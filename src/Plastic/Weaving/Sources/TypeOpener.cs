using Mono.Cecil;
using Plastic.Extensibility;

namespace Plastic.Weaving.Sources;

/// <summary>Prepares one type of a reference image: drops its code, and makes public what the bodies may use.</summary>
/// <param name="type">The type.</param>
/// <param name="hosts">The classes that have bodies, and the classes around them.</param>
/// <param name="openInternals">Whether the bodies may use what is internal.</param>
internal sealed class TypeOpener(TypeDefinition type, HashSet<TypeDefinition> hosts, bool openInternals)
{
    private readonly bool _hasBodies = hosts.Contains(type);

    /// <summary>
    /// Opens a class with bodies, or one of its bases. The subclass that a body is compiled in could reach a protected
    /// member only through itself, where the real class can through any of its instances.
    /// </summary>
    public static void OpenInherited(TypeDefinition type, bool openInternals)
    {
        foreach (var field in type.Fields)
        {
            if (field.IsFamily || (openInternals && field.IsFamilyAndAssembly))
            {
                field.IsPublic = true;
            }
        }

        foreach (var method in type.Methods.Where(method => !method.IsConstructor))
        {
            if (method.IsFamily || (openInternals && method.IsFamilyAndAssembly))
            {
                method.IsPublic = true;
            }
        }

        var members = type.Fields.Concat<IMemberDefinition>(type.Methods);
        foreach (var member in members.Where(member => member.Name[0] is not ('<' or '$')))
        {
            member.Name = member.Name.Replace('$', SourceUnit.Dollar);
        }
    }

    public void Open()
    {
        OpenType();
        OpenFields();
        OpenMethods();
        if (_hasBodies && !type.IsValueType)
        {
            AllowSubclass();
        }
    }

    private void OpenType()
    {
        if (!type.IsNested)
        {
            if ((_hasBodies || openInternals) && type.Name != "<Module>")
            {
                type.IsPublic = true;
            }

            return;
        }

        var isInternal = type.IsNestedAssembly || type.IsNestedFamilyOrAssembly;
        if (hosts.Contains(type.DeclaringType) || (openInternals && isInternal))
        {
            type.IsNestedPublic = true;
        }
        else if (openInternals && type.IsNestedFamilyAndAssembly)
        {
            type.IsNestedFamily = true;
        }
    }

    private void OpenFields()
    {
        foreach (var field in type.Fields)
        {
            var isInternal = field.IsAssembly || field.IsFamilyOrAssembly;
            if (_hasBodies || (openInternals && isInternal))
            {
                field.IsPublic = true;
                field.IsInitOnly &= !_hasBodies;
            }
        }
    }

    private void OpenMethods()
    {
        foreach (var method in type.Methods)
        {
            // Cecil links an accessor to its event when this is first read, and fails if the event is gone by then.
            GC.KeepAlive(method.SemanticsAttributes);
            if (method.HasBody)
            {
                method.Body = new Mono.Cecil.Cil.MethodBody(method);
            }

            // An explicit implementation stays private, or its name would have to be an identifier.
            var isExplicit = method.IsPrivate && method.IsVirtual;
            var isInternal = method.IsAssembly || method.IsFamilyOrAssembly;
            if ((_hasBodies && !isExplicit) || (openInternals && isInternal))
            {
                // With no sealed methods, the only direct call of a virtual one is a call through base.
                method.IsFinal &= !_hasBodies;
                method.IsPublic = true;
            }
        }
    }

    private void AllowSubclass()
    {
        type.IsSealed = false;

        // The subclass hides a property with an alias of its field, which C# forbids for a required one.
        foreach (var attributes in type.Properties.Select(property => property.CustomAttributes))
        {
            attributes.Remove(
                attributes.FirstOrDefault(found => found.AttributeType.Name == "RequiredMemberAttribute")
            );
        }

        // Inside its class, an event's name means its field.
        foreach (var declared in type.Events.ToList())
        {
            if (type.Fields.Any(field => field.Name == declared.Name))
            {
                type.Events.Remove(declared);
            }
        }

        // Only a record may derive from a record, which C# knows by this method.
        foreach (var method in type.Methods.Where(method => method.Name == "<Clone>$"))
        {
            method.Name = "<Copy>$";
        }
    }
}
