using Mono.Cecil;
using Plastic.Model;
using Plastic.Reading;

namespace Plastic.Weaving.Emit;

/// <summary>
/// Finds types by name for an <see cref="Importer"/>, and chooses the assembly through which its module refers to each.
/// </summary>
internal sealed class NamedTypes(ModuleDefinition module, AssemblyCatalog catalog, SortedSet<string> opened)
{
    private readonly Dictionary<(string Name, string? Assembly), TypeReference> _known = [];

    private TypeSystem Core => module.TypeSystem;

    /// <summary>The references that the input already has, by full name.</summary>
    private Dictionary<string, TypeReference> Existing =>
        field ??= module.GetTypeReferences().DistinctBy(type => type.FullName).ToDictionary(type => type.FullName);

    public TypeReference Get(string name, string? assembly)
    {
        if (!_known.TryGetValue((name, assembly), out var reference))
        {
            reference = Primitive(name) ?? Reference(Find(name, assembly));
            _known[(name, assembly)] = reference;
        }

        return reference;
    }

    private TypeDefinition Find(string name, string? assembly) =>
        catalog.FindType(name, assembly)
        ?? throw new ProblemSite().Invalid(
            Codes.MissingDependency,
            $"The type {name} is needed, and was not found in '{assembly}'.",
            "Reference that assembly from the target, or put it beside it."
        );

    private TypeReference Reference(TypeDefinition type)
    {
        if (!type.IsPublic && !type.IsNestedPublic)
        {
            opened.Add(Describer.AssemblyOf(type));
        }

        if (Describer.AssemblyOf(type) == module.Assembly.Name.Name)
        {
            return module.GetType(type.FullName);
        }

        var outer = type.DeclaringType is null ? null : Reference(type.DeclaringType);
        var scope = outer?.Scope ?? ScopeOf(type);
        return new TypeReference(type.Namespace, type.Name, module, scope, type.IsValueType) { DeclaringType = outer };
    }

    /// <summary>
    /// The assembly to name in a reference to a top-level type. One that the module has is preferred.
    /// </summary>
    private IMetadataScope ScopeOf(TypeDefinition type)
    {
        if (Existing.TryGetValue(type.FullName, out var same) && Exports(same.Scope.Name, type))
        {
            return same.Scope;
        }

        var home = type.Module.Assembly.Name;
        if (AssemblyNames.IsFramework(home.Name) && ReferencedFacadeOf(type) is { } facade)
        {
            return facade;
        }

        var isPrivate = home.Name.StartsWith("System.Private.", StringComparison.Ordinal);
        return ReferenceTo(isPrivate ? PublicFacadeOf(type) : home);
    }

    private AssemblyNameReference? ReferencedFacadeOf(TypeDefinition type) =>
        module.AssemblyReferences.FirstOrDefault(reference =>
            AssemblyNames.IsFramework(reference.Name) && Exports(reference.Name, type)
        );

    private AssemblyNameDefinition PublicFacadeOf(TypeDefinition type)
    {
        var exporter = Exports("System.Runtime", type) ? "System.Runtime" : catalog.Locator.ExporterOf(type.FullName);
        if (exporter is null)
        {
            throw new ProblemSite().Invalid(
                Codes.WrongType,
                $"{type.FullName} is private to the runtime, so no assembly can refer to it.",
                "Use its public base type or an interface."
            );
        }

        return catalog.Module(exporter)!.Assembly.Name;
    }

    private AssemblyNameReference ReferenceTo(AssemblyNameDefinition assembly)
    {
        if (module.AssemblyReferences.FirstOrDefault(reference => reference.Name == assembly.Name) is { } existing)
        {
            return existing;
        }

        var added = new AssemblyNameReference(assembly.Name, assembly.Version)
        {
            PublicKeyToken = assembly.PublicKeyToken,
            Culture = assembly.Culture,
        };
        module.AssemblyReferences.Add(added);
        return added;
    }

    private bool Exports(string assembly, TypeDefinition type) =>
        catalog.Exported(catalog.Module(assembly), type.FullName) is { } found
        && Describer.AssemblyOf(found) == Describer.AssemblyOf(type);

    // In a signature each of these types has a code of its own. Cecil writes that code only for these references.
    private TypeReference? Primitive(string name) =>
        CSharpWords.AliasOf(name) switch
        {
            "void" => Core.Void,
            "object" => Core.Object,
            "string" => Core.String,
            "bool" => Core.Boolean,
            "char" => Core.Char,
            "sbyte" => Core.SByte,
            "byte" => Core.Byte,
            "short" => Core.Int16,
            "ushort" => Core.UInt16,
            "int" => Core.Int32,
            "uint" => Core.UInt32,
            "long" => Core.Int64,
            "ulong" => Core.UInt64,
            "float" => Core.Single,
            "double" => Core.Double,
            "nint" => Core.IntPtr,
            "nuint" => Core.UIntPtr,
            _ when name == "System.TypedReference" => Core.TypedReference,
            _ => null,
        };
}
