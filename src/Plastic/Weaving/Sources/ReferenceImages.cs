using Mono.Cecil;
using Plastic.Extensibility;
using Plastic.Model;
using Plastic.Reading;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Sources;

/// <summary>Writes the inputs as planned, without code, and opened so that a subclass may do whatever the class itself could.</summary>
internal static class ReferenceImages
{
    public static Dictionary<string, byte[]> Create(Weave weave, List<SourceJob> jobs)
    {
        using var catalog = new AssemblyCatalog(weave.Read.Files, weave.Read.Locator, weave.Read, withSymbols: false);
        var copy = new Weave(catalog, weave.Read, weave.Resolver, weave.Plans, weave.Options);
        MemberPass.Run(copy);
        var classes = copy.Classes.ToDictionary(woven => woven.Plan);
        var hosts = new HashSet<TypeDefinition>();
        foreach (var job in jobs)
        {
            var woven = classes[job.Class.Plan];
            var signature = job.Method?.Facts ?? new MethodFacts("", 0, TypeRef.Void, []);
            var flags = System.Reflection.MethodAttributes.Public | (signature.Flags & System.Reflection.MethodAttributes.Static);
            var returnType = signature.ReturnType.IsVoid ? TypeRef.Void : signature.ReturnType;
            woven.Type.Methods.Add(Members.Declare(signature with { Name = job.Unit.TemplateName, Flags = flags, ReturnType = returnType }, woven.Importer));
            for (var type = woven.Type; type is not null && hosts.Add(type);)
            {
                type = type.DeclaringType;
            }
        }

        var ancestors = hosts.SelectMany(host => host.Lineage()).ToHashSet();
        var images = new Dictionary<string, byte[]>();
        foreach (var module in catalog.Inputs)
        {
            var hasHosts = hosts.Any(host => host.Module == module);
            foreach (var type in module.GetTypes())
            {
                Open(type, hosts, hasHosts, catalog.Locator);
                if (ancestors.Contains(type))
                {
                    OpenInherited(type);
                }
            }

            module.Resources.Clear();
            (module.Attributes, module.Architecture) = (ModuleAttributes.ILOnly, TargetArchitecture.I386);
            using var stream = new MemoryStream();
            module.Write(stream);
            images[module.Assembly.Name.Name] = stream.ToArray();
        }

        return images;
    }

    private static void OpenInherited(TypeDefinition type)
    {
        // The host could reach a protected member only through itself, where the real class can through any of its instances.
        type.Fields.Where(field => field.IsFamily).ToList().ForEach(field => field.IsPublic = true);
        type.Methods.Where(method => method.IsFamily && !method.IsConstructor).ToList().ForEach(method => method.IsPublic = true);
        foreach (var member in type.Fields.Concat<IMemberDefinition>(type.Methods).Where(member => member.Name[0] is not ('<' or '$')))
        {
            member.Name = member.Name.Replace('$', SourceUnit.Dollar);
        }
    }

    private static void Open(TypeDefinition type, HashSet<TypeDefinition> hosts, bool openInternals, AssemblyLocator locator)
    {
        var isHost = hosts.Contains(type);

        // An assembly's private copies of framework types would make the real ones ambiguous.
        var isPolyfill = (type.IsNotPublic && type.Namespace.StartsWith("System", StringComparison.Ordinal) && locator.ExporterOf(type.FullName) is not null) || Describer.Has(type, "EmbeddedAttribute");
        if (type.IsNested)
        {
            type.IsNestedPublic |= hosts.Contains(type.DeclaringType) || (openInternals && (type.IsNestedAssembly || type.IsNestedFamilyOrAssembly));
        }
        else if ((isHost || (openInternals && !isPolyfill)) && type.Name != "<Module>")
        {
            type.IsPublic = true;
        }

        foreach (var field in type.Fields.Where(field => isHost || (openInternals && (field.IsAssembly || field.IsFamilyOrAssembly))))
        {
            field.IsPublic = true;
            field.IsInitOnly &= !isHost;
        }

        foreach (var method in type.Methods)
        {
            // Cecil links accessors to their events lazily, and fails if the event has gone by then.
            _ = method.SemanticsAttributes;
            if (method.HasBody)
            {
                method.Body = new Mono.Cecil.Cil.MethodBody(method);
            }

            // An explicit implementation stays private, or its name would have to be an identifier.
            if ((isHost && !(method.IsPrivate && method.IsVirtual)) || (openInternals && (method.IsAssembly || method.IsFamilyOrAssembly)))
            {
                // With no sealed methods, the only direct call of a virtual one is a call through base.
                method.IsFinal &= !isHost;
                method.IsPublic = true;
            }
        }

        if (isHost && !type.IsValueType)
        {
            type.IsSealed = false;

            // A required property cannot be hidden by the alias of its field.
            foreach (var property in type.Properties)
            {
                property.CustomAttributes.Where(attribute => attribute.AttributeType.Name == "RequiredMemberAttribute").ToList().ForEach(attribute => property.CustomAttributes.Remove(attribute));
            }

            // Inside its class, an event's name means its field.
            type.Events.Where(declared => type.Fields.Any(field => field.Name == declared.Name)).ToList().ForEach(declared => type.Events.Remove(declared));

            // Only a record may derive from a record, which C# knows by this method.
            type.Methods.Where(method => method.Name == "<Clone>$").ToList().ForEach(method => method.Name = "<Copy>$");
        }
    }
}
