using Mono.Cecil;
using Plastic.Model;
using Plastic.Reading;
using Plastic.Weaving.Emit;
using Flags = System.Reflection.MethodAttributes;

namespace Plastic.Weaving;

/// <summary>Writes an assembly with one empty class, which then goes through the same steps as any other.</summary>
internal static class BlankClass
{
    /// <summary>Whether the class repeats a base constructor: it is neither private, nor internal to the framework.</summary>
    public static bool Repeats(Flags constructor, string assembly) =>
        (constructor & Flags.MemberAccessMask) switch
        {
            Flags.Private => false,
            Flags.Assembly or Flags.FamANDAssem => !AssemblyLocator.IsFramework(assembly),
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

        var describer = new Describer();
        foreach (
            var inherited in catalog
                .FindType(baseType.Name, baseType.Assembly)!
                .Methods.Where(method =>
                    method is { IsConstructor: true, IsStatic: false }
                    && Repeats((Flags)method.Attributes, Describer.AssemblyOf(method.DeclaringType))
                )
        )
        {
            var target = new MethodRef(baseType, describer.Signature(inherited), []);
            var constructor = Members.Declare(target.Seen, importer);
            foreach (
                var (from, to) in inherited.Parameters.Zip(constructor.Parameters).Where(pair => pair.First.HasConstant)
            )
            {
                (to.IsOptional, to.HasDefault, to.Constant) = (true, true, from.Constant);
            }

            type.Methods.Add(constructor);
            new Emitter(constructor).AllArguments().Call(importer.Method(target)).Return();
        }

        foreach (var opened in importer.Opened.ToList())
        {
            assembly.CustomAttributes.Add(
                importer.Marks.WithStrings(
                    typeof(System.Runtime.CompilerServices.IgnoresAccessChecksToAttribute),
                    opened
                )
            );
        }

        return ImageWriter.Write(
            assembly.MainModule,
            new AssemblyFile(assemblyName, assemblyName + ".dll", [], null, false)
        );
    }
}
