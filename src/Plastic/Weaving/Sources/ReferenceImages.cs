using Mono.Cecil;
using Plastic.Extensibility;
using Plastic.Model;
using Plastic.Reading;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Sources;

/// <summary>Writes the inputs as planned, without code, and opened so that a subclass may do whatever the class itself could.</summary>
internal static class ReferenceImages
{
    /// <summary>The jobs are of one assembly. Its friends get images too, so that their internals are in reach.</summary>
    public static Dictionary<string, byte[]> Create(
        WeaveContext weave,
        List<SourceJob> jobs,
        IReadOnlyDictionary<string, string> dependencies
    )
    {
        using var catalog = new AssemblyCatalog(weave.Read.Files, weave.Read.Locator, weave.Read, withSymbols: false);
        var copy = new WeaveContext(catalog, weave.Read, weave.Resolver, weave.Plans, weave.Options);
        MemberPass.Run(copy);
        var classes = copy.Classes.ToDictionary(woven => woven.Plan);
        var hosts = new HashSet<TypeDefinition>();
        foreach (var job in jobs)
        {
            var woven = classes[job.Class.Plan];
            var signature = job.Method?.Facts ?? new MethodFacts("", 0, TypeRef.Void, []);
            var flags =
                System.Reflection.MethodAttributes.Public
                | (signature.Flags & System.Reflection.MethodAttributes.Static);
            woven.Type.Methods.Add(
                Members.Declare(
                    signature with
                    {
                        Name = job.Unit.TemplateName,
                        Flags = flags,
                        ReturnType = signature.CallableReturnType,
                    },
                    woven.Importer
                )
            );
            for (var type = woven.Type; type is not null && hosts.Add(type); )
            {
                type = type.DeclaringType;
            }
        }

        var ancestors = hosts.SelectMany(host => host.Lineage()).ToHashSet();
        var images = new Dictionary<string, byte[]>();
        var declared = TypesInSignatures(hosts);
        var home = hosts.First().Module;
        bool Trusts(ModuleDefinition module) =>
            module == home
            || module.Assembly.Friends().Contains(home.Assembly.Name.Name, StringComparer.OrdinalIgnoreCase);
        var friends = dependencies
            .Where(file => Trusts(catalog.Module(file.Key)!))
            .Select(file =>
                ModuleDefinition.ReadModule(
                    new MemoryStream(File.ReadAllBytes(file.Value)),
                    new ReaderParameters { AssemblyResolver = catalog }
                )
            );
        foreach (var module in catalog.Inputs.Concat(friends))
        {
            var trusts = Trusts(module);
            foreach (var type in module.GetTypes())
            {
                Open(type, hosts, trusts && (declared.Contains(type) || !IsPolyfill(type, catalog.Locator)));
                if (ancestors.Contains(type))
                {
                    OpenInherited(type, trusts);
                }

                if (type.IsFileLocal())
                {
                    type.Name = FileLocalNames.InImage(type.Name);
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

    private static HashSet<TypeReference> TypesInSignatures(HashSet<TypeDefinition> hosts)
    {
        var found = new HashSet<TypeReference>();
        var types = hosts
            .SelectMany(host => host.Methods)
            .SelectMany(method =>
                method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType)
            );
        foreach (var type in types.Concat(hosts.SelectMany(host => host.Fields).Select(field => field.FieldType)))
        {
            Generics.Rebuild(type, leaf =>
            {
                found.Add(leaf);
                return leaf;
            });
        }

        return found;
    }

    /// <summary>An assembly's private copy of a framework type stays closed where it can, or its extension methods would make the real ones ambiguous.</summary>
    private static bool IsPolyfill(TypeDefinition type, AssemblyLocator locator) =>
        (
            type.IsNotPublic
            && type.Namespace.StartsWith("System", StringComparison.Ordinal)
            && locator.ExporterOf(type.FullName) is not null
        ) || Describer.Has(type, "EmbeddedAttribute");

    private static void OpenInherited(TypeDefinition type, bool openInternals)
    {
        // The host could reach a protected member only through itself, where the real class can through any of its instances.
        type.Fields.Where(field => field.IsFamily || (openInternals && field.IsFamilyAndAssembly))
            .ToList()
            .ForEach(field => field.IsPublic = true);
        type.Methods.Where(method =>
                (method.IsFamily || (openInternals && method.IsFamilyAndAssembly)) && !method.IsConstructor
            )
            .ToList()
            .ForEach(method => method.IsPublic = true);
        foreach (
            var member in type
                .Fields.Concat<IMemberDefinition>(type.Methods)
                .Where(member => member.Name[0] is not ('<' or '$'))
        )
        {
            member.Name = member.Name.Replace('$', SourceUnit.Dollar);
        }
    }

    private static void Open(TypeDefinition type, HashSet<TypeDefinition> hosts, bool openInternals)
    {
        var isHost = hosts.Contains(type);
        if (type.IsNested)
        {
            if (
                hosts.Contains(type.DeclaringType)
                || (openInternals && (type.IsNestedAssembly || type.IsNestedFamilyOrAssembly))
            )
            {
                type.IsNestedPublic = true;
            }
            else if (openInternals && type.IsNestedFamilyAndAssembly)
            {
                type.IsNestedFamily = true;
            }
        }
        else if ((isHost || openInternals) && type.Name != "<Module>")
        {
            type.IsPublic = true;
        }

        foreach (
            var field in type.Fields.Where(field =>
                isHost || (openInternals && (field.IsAssembly || field.IsFamilyOrAssembly))
            )
        )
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
            if (
                (isHost && !(method.IsPrivate && method.IsVirtual))
                || (openInternals && (method.IsAssembly || method.IsFamilyOrAssembly))
            )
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
                property
                    .CustomAttributes.Where(attribute => attribute.AttributeType.Name == "RequiredMemberAttribute")
                    .ToList()
                    .ForEach(attribute => property.CustomAttributes.Remove(attribute));
            }

            // Inside its class, an event's name means its field.
            type.Events.Where(declared => type.Fields.Any(field => field.Name == declared.Name))
                .ToList()
                .ForEach(declared => type.Events.Remove(declared));

            // Only a record may derive from a record, which C# knows by this method.
            type.Methods.Where(method => method.Name == "<Clone>$")
                .ToList()
                .ForEach(method => method.Name = "<Copy>$");
        }
    }
}
