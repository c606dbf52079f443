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
/// [ModuleInitializer, DynamicDependency(All, typeof(Setup))]
/// static void Initialize() {
///     StartUp.Run(typeof(Anchor).TypeHandle);
///     /* the user's initialisers */
/// }
/// </code>
/// </summary>
internal static class StartUpHook
{
    /// <param name="importer">The assembly's importer.</param>
    /// <param name="startUp">The method to call.</param>
    /// <param name="record">The record to embed.</param>
    /// <param name="modules">The modules that the record names.</param>
    /// <param name="reflected">The types that start-up reaches by reflection, which a trimmer must keep.</param>
    public static void Add(
        Importer importer,
        Action<RuntimeTypeHandle> startUp,
        byte[] record,
        List<TypeRef> modules,
        IEnumerable<TypeRef> reflected
    )
    {
        var module = importer.Module;
        module.Resources.Add(new EmbeddedResource(GeneratedNames.Resource, ManifestResourceAttributes.Private, record));

        var initialiser = InitialiserOf(module);
        var anchor = AddAnchor(importer, modules);
        Emitter.After(initialiser, null).Op(OpCodes.Ldtoken, anchor).Call(importer.Method(startUp.Method));
        foreach (var type in reflected)
        {
            initialiser.CustomAttributes.Add(KeepAttribute(importer, type));
        }

        // The trimmer would take each kept member for one that is called by reflection, and warn of its annotations.
        TrimmingMarks.Suppress(
            initialiser,
            importer,
            "IL2026",
            "IL2110",
            "IL2111",
            "IL2118",
            "IL2119",
            "IL3050",
            "IL3002"
        );
    }

    public static byte[]? ReadRecord(AssemblyFile file)
    {
        using var module = ModuleDefinition.ReadModule(new MemoryStream(file.Image, writable: false));
        return module
            .Resources.OfType<EmbeddedResource>()
            .FirstOrDefault(resource => resource.Name == GeneratedNames.Resource)
            ?.GetResourceData();
    }

    /// <summary>
    /// Adds the class by which start-up knows the assembly. It has a field of each module's type, which is never set.
    /// </summary>
    private static TypeDefinition AddAnchor(Importer importer, List<TypeRef> modules)
    {
        var anchor = importer.AddStaticClass("<Plastic>Anchor");

        // A struct would load together with the anchor, where a failure cannot be explained.
        var classes = modules.Where(module => !module.IsValueType && module.Arguments.Length == 0);
        foreach (var module in classes.DistinctBy(GeneratedNames.ModuleField))
        {
            var type = importer.Named(module.Name, module.Assembly);
            const FieldAttributes Flags = FieldAttributes.Public | FieldAttributes.Static;
            anchor.Fields.Add(new FieldDefinition(GeneratedNames.ModuleField(module), Flags, type));
        }

        return anchor;
    }

    private static MethodDefinition InitialiserOf(ModuleDefinition module)
    {
        var global = module.Types[0];
        var initialiser = global.Methods.FirstOrDefault(found => found.IsConstructor);
        if (initialiser is null)
        {
            initialiser = Members.StaticConstructor(global);
            new Emitter(initialiser).Return();
        }

        return initialiser;
    }

    private static CustomAttribute KeepAttribute(Importer importer, TypeRef type)
    {
        Type[] parameters = [typeof(DynamicallyAccessedMemberTypes), typeof(Type)];
        var constructor = importer.Method(typeof(DynamicDependencyAttribute).GetConstructor(parameters)!);
        object[] values = [(int)DynamicallyAccessedMemberTypes.All, importer.Named(type.Name, type.Assembly)];

        var attribute = new CustomAttribute(constructor);
        foreach (var (parameter, value) in constructor.Parameters.Zip(values))
        {
            attribute.ConstructorArguments.Add(new CustomAttributeArgument(parameter.ParameterType, value));
        }

        return attribute;
    }
}
