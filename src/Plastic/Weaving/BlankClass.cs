using System.Runtime.CompilerServices;
using Mono.Cecil;
using Plastic.Model;
using Plastic.Reading;
using Plastic.Weaving.Emit;
using Flags = System.Reflection.MethodAttributes;

namespace Plastic.Weaving;

/// <summary>Writes an assembly with one empty class, which then goes through the same steps as any other.</summary>
internal static class BlankClass
{
    /// <summary>
    /// Whether the new class gets a copy of a base constructor. It does, unless that constructor is private, or is
    /// internal to the framework.
    /// </summary>
    public static bool Repeats(Flags constructor, string assembly) =>
        (constructor & Flags.MemberAccessMask) switch
        {
            Flags.Private => false,
            Flags.Assembly or Flags.FamANDAssem => !AssemblyNames.IsFramework(assembly),
            _ => true,
        };

    public static AssemblyFile Create(
        string assemblyName,
        string space,
        string name,
        TypeRef baseType,
        AssemblyLocator locator
    )
    {
        using var catalog = new AssemblyCatalog([], locator);
        using var assembly = AssemblyDefinition.CreateAssembly(
            new AssemblyNameDefinition(assemblyName, new Version(1, 0)),
            assemblyName + ".dll",
            new ModuleParameters
            {
                Kind = ModuleKind.Dll,
                AssemblyResolver = catalog,
                Timestamp = 0,
            }
        );
        var core = catalog.Module("System.Runtime")!.Assembly.Name;
        assembly.MainModule.AssemblyReferences.Add(
            new AssemblyNameReference(core.Name, core.Version) { PublicKeyToken = core.PublicKeyToken }
        );
        var importer = new Importer(assembly.MainModule, catalog);
        var type = new TypeDefinition(
            space,
            name,
            TypeAttributes.Public | TypeAttributes.BeforeFieldInit,
            importer.Type(baseType)
        );
        assembly.MainModule.Types.Add(type);

        foreach (var inherited in catalog.FindType(baseType.Name, baseType.Assembly)!.Methods.Where(IsRepeated))
        {
            new SignatureDetails(importer, catalog).Copy(
                inherited,
                AddConstructor(type, baseType, inherited, importer)
            );
        }

        foreach (var opened in importer.Opened.ToList())
        {
            assembly.CustomAttributes.Add(importer.Marks.WithStrings(typeof(IgnoresAccessChecksToAttribute), opened));
        }

        var file = new AssemblyFile(assemblyName, assemblyName + ".dll", [], null, false);
        return ImageWriter.Write(assembly.MainModule, file);
    }

    private static bool IsRepeated(MethodDefinition method) =>
        method is { IsConstructor: true, IsStatic: false }
        && Repeats((Flags)method.Attributes, Describer.AssemblyOf(method.DeclaringType));

    /// <summary>Adds a constructor that passes its arguments to the base's.</summary>
    private static MethodDefinition AddConstructor(
        TypeDefinition type,
        TypeRef baseType,
        MethodDefinition inherited,
        Importer importer
    )
    {
        var target = new MethodRef(baseType, new Describer().Signature(inherited), []);
        var constructor = Members.Declare(target.Seen, importer);
        type.Methods.Add(constructor);
        new Emitter(constructor).AllArguments().Call(importer.Method(target)).Return();
        return constructor;
    }
}
