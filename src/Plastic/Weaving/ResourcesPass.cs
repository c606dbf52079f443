using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Reading;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving;

/// <summary>
/// Reads a component's resources through its context. The field can then stay null, and so does not make two objects
/// differ for code that compares them by reflection.
/// <code>
/// _componentResources.Id   becomes   (_componentResources ?? $Context().Resources).Id
/// </code>
/// </summary>
internal static class ResourcesPass
{
    public static void Run(WeaveContext weave)
    {
        if (weave.Plans.Any(plan => plan.ComponentMethods.Count > 0))
        {
            weave.ForEachClass(Redirect);
        }
    }

    private static void Redirect(WovenClass woven)
    {
        foreach (var plan in woven.Plan.Fields.Where(plan => plan.Injection?.Kind == InjectionKind.Resources))
        {
            // A field handle looks for this method.
            var field = woven.Fields[plan];
            var reader = woven.AddMethod(GeneratedNames.Reader(field.Name), field.FieldType);
            new Emitter(reader).This().Op(OpCodes.Ldfld, woven.Own(field)).Return();
        }

        foreach (var method in MethodsOf(woven.Type).Where(method => method.HasBody))
        {
            var reads = method.Body.Instructions.Where(ReadsResources).ToList();
            if (reads.Count > 0)
            {
                BodyEdits.Edit(method, () => reads.ForEach(read => AskContext(method, read, woven.Importer)));
            }
        }
    }

    /// <summary>A class's methods, with those of its closures and state machines.</summary>
    private static IEnumerable<MethodDefinition> MethodsOf(TypeDefinition type) =>
        type.Methods.Concat(type.NestedTypes.Where(nested => nested.Name.StartsWith('<')).SelectMany(MethodsOf));

    private static bool ReadsResources(Instruction instruction) =>
        instruction is { OpCode.Code: Code.Ldfld, Operand: FieldReference field }
        && field.Name.StartsWith(GeneratedNames.ResourcesField, StringComparison.Ordinal)
        && field.Resolve() is { IsFamily: true } found
        && Describer.Has(found, "CompilerGeneratedAttribute");

    private static void AskContext(MethodDefinition method, Instruction read, Importer importer)
    {
        var field = (FieldReference)read.Operand;
        var contextType = importer.Type(typeof(InstanceContext));
        var context = Members.Reference(field.DeclaringType, GeneratedNames.Context, hasThis: true, contextType);
        importer.Opened.Add(Describer.AssemblyOf(field.DeclaringType.Resolve()));

        var il = Emitter.Replacing(method, read);
        var component = il.Local(field.DeclaringType);
        il.Store(component).Load(component).Op(OpCodes.Ldfld, field);
        il.Load(component).Call(Importer.PreferDefinition(context));
        il.Call(importer.Method(typeof(InstanceContext), nameof(InstanceContext.ResourcesOr), field.FieldType));
    }
}
