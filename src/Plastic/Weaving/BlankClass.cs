using Mono.Cecil;
using Plastic.Model;
using Plastic.Reading;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving;

/// <summary>Writes an assembly with one empty class, which then goes through the same steps as any other.</summary>
internal static class BlankClass
{
    /// <summary>The class has a constructor for each of its base's that is not private.</summary>
    public static AssemblyFile Create(string assemblyName, string space, string name, TypeRef baseType, AssemblyLocator locator)
    {
        using var catalog = new AssemblyCatalog([], locator);
        using var assembly = AssemblyDefinition.CreateAssembly(
            new AssemblyNameDefinition(assemblyName, new Version(1, 0)), assemblyName + ".dll", new ModuleParameters { Kind = ModuleKind.Dll, AssemblyResolver = catalog, Timestamp = 0 });
        var core = catalog.Module("System.Runtime")!.Assembly.Name;
        assembly.MainModule.AssemblyReferences.Add(new AssemblyNameReference(core.Name, core.Version) { PublicKeyToken = core.PublicKeyToken });
        var importer = new Importer(assembly.MainModule, catalog);
        var type = new TypeDefinition(space, name, TypeAttributes.Public | TypeAttributes.BeforeFieldInit, importer.Type(baseType));
        assembly.MainModule.Types.Add(type);

        var describer = new Describer();
        foreach (var inherited in catalog.FindType(baseType.Name, baseType.Assembly)!.Methods.Where(method => method is { IsConstructor: true, IsStatic: false, IsPrivate: false }))
        {
            var target = new MethodRef(baseType, describer.Signature(inherited), []);
            var constructor = Members.Declare(target.Seen, importer);
            foreach (var (from, to) in inherited.Parameters.Zip(constructor.Parameters).Where(pair => pair.First.HasConstant))
            {
                (to.IsOptional, to.HasDefault, to.Constant) = (true, true, from.Constant);
            }

            type.Methods.Add(constructor);
            new Emitter(constructor).AllArguments().Call(importer.Method(target)).Return();
        }

        foreach (var opened in importer.Opened.ToList())
        {
            assembly.CustomAttributes.Add(importer.Marks.WithStrings(typeof(System.Runtime.CompilerServices.IgnoresAccessChecksToAttribute), opened));
        }

        return ImageWriter.Write(assembly.MainModule, new AssemblyFile(assemblyName, assemblyName + ".dll", [], null, false));
    }
}
