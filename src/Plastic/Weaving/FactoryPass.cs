using System.Diagnostics.CodeAnalysis;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving;

/// <summary>
/// Lets <c>AddTransformed</c> and instantiators call a constructor that takes services without reflection.
/// <code>
/// static object $New(Span&lt;object&gt; arguments) => new Cart((IClock)arguments[0], (IStore)arguments[1]);
/// </code>
/// </summary>
internal static class FactoryPass
{
    public static void Run(WeaveContext weave) =>
        weave.ForEachClass(woven =>
        {
            if (woven.Begin is not null && Longest(woven.Type) is { } constructor && TakesServices(constructor))
            {
                AddFactory(woven, constructor);
            }
        });

    /// <summary>
    /// The constructor that <see cref="InstanceFactory"/> tries first. Null if there is none, or two are as long.
    /// </summary>
    private static MethodDefinition? Longest(TypeDefinition type)
    {
        var constructors = type.Methods.Where(method => method is { IsConstructor: true, IsStatic: false }).ToList();
        if (constructors.Exists(constructor => constructor.IsPublic))
        {
            constructors.RemoveAll(constructor => !constructor.IsPublic);
        }

        if (type.IsAbstract || constructors.Count == 0)
        {
            return null;
        }

        var most = constructors.Max(constructor => constructor.Parameters.Count);
        return constructors.FindAll(constructor => constructor.Parameters.Count == most) is [var only] ? only : null;
    }

    private static bool TakesServices(MethodDefinition constructor) =>
        constructor is { HasParameters: true, CallingConvention: MethodCallingConvention.Default }
        && constructor.Parameters.All(MayBeService)
        && !WarnsCallers(constructor)
        && !WarnsCallers(constructor.DeclaringType);

    private static bool MayBeService(ParameterDefinition parameter)
    {
        var type = parameter.ParameterType;
        var isClass = type.MetadataType is MetadataType.Class or MetadataType.GenericInstance && !type.IsValueType;
        return isClass && !TrimmingMarks.IsAnnotated(parameter);
    }

    /// <summary>Whether the trimmer would warn of a call, as it does for <c>[RequiresUnreferencedCode]</c>.</summary>
    private static bool WarnsCallers(ICustomAttributeProvider member) =>
        member.HasCustomAttributes && member.CustomAttributes.Any(TrimmingMarks.IsRequirement);

    private static void AddFactory(WovenClass woven, MethodDefinition constructor)
    {
        var importer = woven.Importer;
        var argument = importer.Method(typeof(ConstructorCandidate), nameof(ConstructorCandidate.Argument));
        var span = argument.Parameters[0].ParameterType;
        var factory = woven.AddStaticMethod(GeneratedNames.New, importer.Core.Object, span);

        var il = new Emitter(factory);
        foreach (var parameter in constructor.Parameters)
        {
            il.Argument(0).Int(parameter.Index).Call(argument).Op(OpCodes.Castclass, parameter.ParameterType);
        }

        il.Op(OpCodes.Newobj, woven.Own(constructor)).Return();
        BodyEdits.Shorten(factory);

        // Every constructor calls this method, so the trimmer keeps the factory of each class that has instances.
        woven.Begin!.CustomAttributes.Add(importer.Marks.WithStrings(typeof(DynamicDependencyAttribute), factory.Name));
    }
}
