using System.Runtime.CompilerServices;
using Mono.Cecil;
using Plastic.Runtime;

namespace Plastic.Weaving;

/// <summary>
/// Marks each assembly as woven, and lets it use the non-public types that its new code names.
/// <code>
/// [assembly: Woven, IgnoresAccessChecksTo("Plastic")]
/// </code>
/// </summary>
internal static class AssemblyPass
{
    public static void Run(WeaveContext weave)
    {
        foreach (var importer in weave.Modules)
        {
            var module = importer.Module;
            module.Assembly.CustomAttributes.Add(importer.Marks.Plain(typeof(WovenAttribute)));

            // The accessors of an intercepted field are internal, and any other input may call them.
            importer.Opened.UnionWith(weave.Catalog.Files.Select(file => file.Name));
            foreach (var name in importer.Opened.ToList())
            {
                module.Assembly.CustomAttributes.Add(
                    importer.Marks.WithStrings(typeof(IgnoresAccessChecksToAttribute), name)
                );
            }

            DropNativeCode(module);
        }
    }

    /// <summary>A ReadyToRun image has native code beside its IL. Only the IL is written again.</summary>
    private static void DropNativeCode(ModuleDefinition module)
    {
        var isPlainIL =
            (module.Attributes & ModuleAttributes.ILOnly) != 0 && (module.Attributes & ModuleAttributes.ILLibrary) == 0;
        if (!isPlainIL)
        {
            module.Attributes = (module.Attributes & ~ModuleAttributes.ILLibrary) | ModuleAttributes.ILOnly;
            module.Architecture = TargetArchitecture.I386;
        }
    }
}
