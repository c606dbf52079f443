using System.Diagnostics.CodeAnalysis;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;
using Plastic.Reading;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving;

/// <summary>
/// Embeds a build's record, and has the assembly fill its own slots before any of its code runs.
/// <code>
/// [ModuleInitializer, DynamicDependency(All, typeof(Setup))] static void Initialize() { StartUp.Run(typeof(Anchor).TypeHandle); /* the user's initialisers */ }
/// </code>
/// </summary>
internal static class StartUpHook
{
    /// <summary><paramref name="reflected"/> are the types that start-up reaches by reflection, which a trimmer must keep.</summary>
    public static void Add(Importer importer, Type owner, string method, byte[] record, IEnumerable<TypeRef> reflected)
    {
        var module = importer.Module;
        module.Resources.Add(new EmbeddedResource(GeneratedNames.Resource, ManifestResourceAttributes.Private, record));
        var global = module.Types[0];
        var initialiser = global.Methods.FirstOrDefault(found => found.IsConstructor);
        var il = initialiser is null
            ? new Emitter(initialiser = Members.StaticConstructor(global))
            : Emitter.After(initialiser, null);
        il.Op(OpCodes.Ldtoken, importer.AddStaticClass("<Plastic>Anchor")).Call(importer.Method(owner, method));
        if (il.Last.Next is null)
        {
            il.Return();
        }

        var keep = importer.Method(
            typeof(DynamicDependencyAttribute).GetConstructor([typeof(DynamicallyAccessedMemberTypes), typeof(Type)])!
        );
        foreach (var type in reflected)
        {
            initialiser.CustomAttributes.Add(
                new CustomAttribute(keep)
                {
                    ConstructorArguments =
                    {
                        new CustomAttributeArgument(
                            keep.Parameters[0].ParameterType,
                            (int)DynamicallyAccessedMemberTypes.All
                        ),
                        new CustomAttributeArgument(
                            keep.Parameters[1].ParameterType,
                            importer.Named(type.Name, type.Assembly)
                        ),
                    },
                }
            );
        }
    }

    public static byte[]? ReadRecord(AssemblyFile file)
    {
        using var module = ModuleDefinition.ReadModule(new MemoryStream(file.Image, writable: false));
        return module
            .Resources.OfType<EmbeddedResource>()
            .FirstOrDefault(resource => resource.Name == GeneratedNames.Resource)
            ?.GetResourceData();
    }
}
