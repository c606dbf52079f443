using Mono.Cecil;
using Plastic.Model;
using Plastic.Reading;
using Plastic.Weaving.Emit;
using MethodFlags = System.Reflection.MethodAttributes;

namespace Plastic.Weaving.Sources;

/// <summary>
/// Writes the inputs as planned, without code, and opened so that a subclass may do whatever the class itself could.
/// </summary>
internal static class ReferenceImages
{
    /// <summary>
    /// The jobs are of one assembly. Its friends get images too, so that their internals are in reach.
    /// </summary>
    public static Dictionary<string, byte[]> Create(
        WeaveContext weave,
        List<SourceJob> jobs,
        IReadOnlyDictionary<string, string> dependencies
    )
    {
        using var catalog = new AssemblyCatalog(weave.Read.Files, weave.Read.Locator, weave.Read, withSymbols: false);
        var copy = new WeaveContext(catalog, weave.Read, weave.Resolver, weave.Plans, weave.Options);
        MemberPass.Run(copy);
        var hosts = AddTemplates(copy, jobs);
        var ancestors = hosts.SelectMany(host => host.Lineage()).ToHashSet();
        var inSignatures = TypesInSignatures(hosts);
        var home = hosts.First().Module;
        var friends = dependencies
            .Where(file => Trusts(catalog.Module(file.Key)!, home))
            .Select(file => Read(file.Value, catalog));

        var images = new Dictionary<string, byte[]>();
        foreach (var module in catalog.Inputs.Concat(friends))
        {
            var trusts = Trusts(module, home);
            foreach (var type in module.GetTypes())
            {
                var openInternals = trusts && (inSignatures.Contains(type) || !IsPolyfill(type, catalog.Locator));
                new TypeOpener(type, hosts, openInternals).Open();
                if (ancestors.Contains(type))
                {
                    TypeOpener.OpenInherited(type, trusts);
                }

                if (type.IsFileLocal())
                {
                    type.Name = FileLocalNames.InImage(type.Name);
                }
            }

            images[module.Assembly.Name.Name] = Write(module);
        }

        return images;
    }

    /// <summary>
    /// Gives each job's class the method whose signature the body must have. Returns those classes, and the classes
    /// around them.
    /// </summary>
    private static HashSet<TypeDefinition> AddTemplates(WeaveContext copy, List<SourceJob> jobs)
    {
        var classes = copy.Classes.ToDictionary(woven => woven.Plan);
        var hosts = new HashSet<TypeDefinition>();
        foreach (var job in jobs)
        {
            var woven = classes[job.Class.Plan];
            var signature = job.Method?.Facts ?? new MethodFacts("", 0, TypeRef.Void, []);
            var template = signature with
            {
                Name = job.Unit.TemplateName,
                Flags = MethodFlags.Public | (signature.Flags & MethodFlags.Static),
                ReturnType = signature.CallableReturnType,
            };
            woven.Type.Methods.Add(Members.Declare(template, woven.Importer));
            for (var type = woven.Type; type is not null; type = type.DeclaringType)
            {
                hosts.Add(type);
            }
        }

        return hosts;
    }

    private static bool Trusts(ModuleDefinition module, ModuleDefinition home) =>
        module == home || module.Assembly.Friends().Contains(home.Assembly.Name.Name, StringComparer.OrdinalIgnoreCase);

    private static ModuleDefinition Read(string path, AssemblyCatalog catalog) =>
        ModuleDefinition.ReadModule(
            new MemoryStream(File.ReadAllBytes(path)),
            new ReaderParameters { AssemblyResolver = catalog }
        );

    private static byte[] Write(ModuleDefinition module)
    {
        module.Resources.Clear();
        module.Attributes = ModuleAttributes.ILOnly;
        module.Architecture = TargetArchitecture.I386;
        using var stream = new MemoryStream();
        module.Write(stream);
        return stream.ToArray();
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

    /// <summary>
    /// Whether the type is the assembly's internal copy of a framework type. Opened, its extension methods would make
    /// the real ones ambiguous.
    /// </summary>
    private static bool IsPolyfill(TypeDefinition type, AssemblyLocator locator)
    {
        var looksCopied = type.IsNotPublic && type.Namespace.StartsWith("System", StringComparison.Ordinal);
        var isCopied = looksCopied && locator.ExporterOf(type.FullName) is not null;
        return isCopied || Describer.Has(type, "EmbeddedAttribute");
    }
}
