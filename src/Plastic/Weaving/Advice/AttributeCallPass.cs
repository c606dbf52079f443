using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Runtime;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving.Advice;

/// <summary>
/// Lets the JIT inline the reading of an attribute, in advice that is part of a woven assembly. One instruction takes
/// the place of another, so the advice keeps its lines.
/// <code>
/// call.GetAttribute&lt;Retry&gt;()   becomes   AttributeCalls.GetAttribute&lt;Retry&gt;(call)
/// </code>
/// </summary>
internal static class AttributeCallPass
{
    private static readonly string[] Names =
    [
        nameof(IAttributeAccess.HasAttribute),
        nameof(IAttributeAccess.GetAttribute),
        nameof(IAttributeAccess.GetAttributes),
    ];

    public static void Run(WeaveContext weave)
    {
        foreach (var importer in weave.Modules.Where(importer => MayReadAttributes(importer.Module)))
        {
            var methods = importer.Module.GetTypes().SelectMany(type => type.Methods);
            foreach (var method in methods.Where(method => method.HasBody))
            {
                if (weave.Catalog.CalleesOf(method).Exists(Names.Contains))
                {
                    Redirect(method, importer);
                }
            }
        }
    }

    private static bool MayReadAttributes(ModuleDefinition module) =>
        module.HasTypeReference(typeof(IAttributeAccess).FullName);

    private static void Redirect(MethodDefinition method, Importer importer)
    {
        foreach (var instruction in method.Body.Instructions)
        {
            // After a prefix such as "constrained.", the receiver may be an address.
            var isPlainCall =
                instruction.OpCode.Code == Code.Callvirt
                && instruction.Previous?.OpCode.OpCodeType != OpCodeType.Prefix;
            if (isPlainCall && instruction.Operand is GenericInstanceMethod called && IsAttributeAccess(called))
            {
                instruction.OpCode = OpCodes.Call;
                instruction.Operand = importer.Method(typeof(AttributeCalls), called.Name, called.GenericArguments[0]);
            }
        }
    }

    private static bool IsAttributeAccess(MethodReference called) =>
        Names.Contains(called.Name)
        && called.DeclaringType.FullName == typeof(IAttributeAccess).FullName
        && called.DeclaringType.Scope.Name == typeof(IAttributeAccess).Assembly.GetName().Name;
}
