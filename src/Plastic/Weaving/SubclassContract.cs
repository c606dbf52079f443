using System.Diagnostics.CodeAnalysis;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;
using Plastic.Reading;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving;

/// <summary>
/// How a woven class reaches its base in another assembly. That assembly may be built again with other advice,
/// conduits or injections, so nothing here depends on what its workers did to it.
/// </summary>
internal static class SubclassContract
{
    /// <summary>Prepares the classes of a build for bases and subclasses that are built at another time.</summary>
    public static void AddTo(WeaveContext weave)
    {
        foreach (var woven in weave.Classes)
        {
            CallNearestOverrides(weave, woven);
            if (CanBeSubclassedElsewhere(woven.Type))
            {
                KeepForReflection(woven, SetUpOf(woven.Type) ?? AddPassThrough(weave, woven));
            }
        }
    }

    /// <summary>Writes <c>context = base.$SetUp(context)</c> into a class's own <c>$SetUp</c>.</summary>
    public static void SetUpBase(WeaveContext weave, WovenClass woven, MethodDefinition setUp, Emitter il)
    {
        var importer = woven.Importer;
        var contextType = setUp.ReturnType;
        var nearest = Bases(weave, woven)
            .FirstOrDefault(found => !IsBeingWoven(weave, found.Definition) || SetUpOf(found.Definition) is not null);
        if (
            AssemblyNames.IsFramework(Describer.AssemblyOf(nearest.Definition))
            && !IsBeingWoven(weave, nearest.Definition)
        )
        {
            return;
        }

        var baseType = importer.Type(nearest.Type);
        var baseSetUp = IsBeingWoven(weave, nearest.Definition)
            ? Members.Reference(baseType, GeneratedNames.SetUp, hasThis: true, contextType, contextType)
            : importer.Method(typeof(BaseSetUp), nameof(BaseSetUp.Run), baseType);
        il.This().Argument(0).Call(baseSetUp).Op(OpCodes.Starg, setUp.Parameters[0]);
    }

    private static IEnumerable<(TypeRef Type, TypeDefinition Definition)> Bases(WeaveContext weave, WovenClass woven) =>
        weave.Resolver.Lineage(woven.Plan.Type.Self).Zip(woven.Type.Lineage()).Skip(1);

    private static bool IsBeingWoven(WeaveContext weave, TypeDefinition type) =>
        weave.Catalog.Inputs.Contains(type.Module);

    private static MethodDefinition? SetUpOf(TypeDefinition type) =>
        type.Methods.FirstOrDefault(method => method.Name == GeneratedNames.SetUp);

    private static bool CanBeSubclassedElsewhere(TypeDefinition type)
    {
        var isVisible = type.IsPublic || type.IsNestedPublic || type.IsNestedFamily || type.IsNestedFamilyOrAssembly;
        return !type.IsSealed && !type.IsImport && (isVisible || type.Module.Assembly.Friends().Any());
    }

    /// <summary>
    /// A subclass that was woven in format 1 calls its base's <c>$SetUp</c> directly. So a class keeps that method
    /// when it has nothing left to set up.
    /// </summary>
    private static MethodDefinition AddPassThrough(WeaveContext weave, WovenClass woven)
    {
        var contextType = woven.Importer.Type(typeof(InstanceContext));
        var setUp = woven.AddMethod(GeneratedNames.SetUp, contextType, contextType);
        var il = new Emitter(setUp);
        SetUpBase(weave, woven, setUp, il);
        il.Argument(0).Return();
        return setUp;
    }

    /// <summary>
    /// Tells a trimmer that <see cref="BaseSetUp"/> looks for the method, if any instance is ever made.
    /// </summary>
    private static void KeepForReflection(WovenClass woven, MethodDefinition setUp)
    {
        if (woven.Begin is not null)
        {
            setUp.CustomAttributes.Add(
                woven.Importer.Marks.WithStrings(typeof(DynamicDependencyAttribute), setUp.Name)
            );
        }
    }

    /// <summary>
    /// A call such as <c>base.ContainingPageDidLoad()</c> names the class that had the nearest override at the time. A
    /// worker may later give one to a class in between, so the call is made to name the first base outside the weave.
    /// The runtime then looks upwards from there.
    /// </summary>
    private static void CallNearestOverrides(WeaveContext weave, WovenClass woven)
    {
        var outside = Bases(weave, woven).SkipWhile(found => IsBeingWoven(weave, found.Definition)).ToList();
        if (outside.Count < 2 || !Describer.Has(outside[0].Definition.Module.Assembly, nameof(WovenAttribute)))
        {
            return;
        }

        var classes = outside.ConvertAll(found => found.Definition);
        var calls = woven
            .Type.Methods.Where(method => method.HasBody)
            .SelectMany(method => method.Body.Instructions)
            .Where(instruction => instruction.OpCode.Code == Code.Call);
        foreach (var call in calls)
        {
            if (call.Operand is MethodReference target && SkipsClasses(target, classes))
            {
                var parameters = target.Parameters.Select(parameter => parameter.ParameterType).ToArray();
                var nearest = woven.Importer.Type(outside[0].Type);
                call.Operand = Members.Reference(nearest, target.Name, hasThis: true, target.ReturnType, parameters);
            }
        }
    }

    /// <summary>
    /// Whether a call goes to a virtual method past the first of these classes, and may be redirected.
    /// </summary>
    private static bool SkipsClasses(MethodReference target, List<TypeDefinition> classes)
    {
        var hasPlainSignature =
            target is { HasThis: true, IsGenericInstance: false, ReturnType.ContainsGenericParameter: false }
            && !target.Parameters.Any(parameter => parameter.ParameterType.ContainsGenericParameter);
        var owner = target.DeclaringType.GetElementType().FullName;
        var distance = classes.FindIndex(type => type.FullName == owner);
        if (!hasPlainSignature || distance < 1 || target.Resolve() is not { IsVirtual: true, IsFinal: false })
        {
            return false;
        }

        // The compiler has passed over any method of that name in between on purpose.
        return !classes
            .Take(distance)
            .SelectMany(type => type.Methods)
            .Any(method => method.Name == target.Name && method.Parameters.Count == target.Parameters.Count);
    }
}
