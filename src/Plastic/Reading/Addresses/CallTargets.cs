using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Plastic.Reading.Addresses;

/// <summary>
/// The methods of the input assemblies that a call may run. A virtual call may reach any method of that name and number
/// of parameters, and a delegate's call any method that a delegate of its type is made of.
/// </summary>
internal sealed class CallTargets(CodeIndex index)
{
    private ILookup<string, MethodDefinition> Implementations =>
        field ??= index.Methods.Where(method => method.IsVirtual && method.HasBody).ToLookup(SlotOf);

    private ILookup<string, MethodReference> DelegateTargets =>
        field ??= index
            .Methods.Where(method => method.HasBody)
            .SelectMany(method => method.Body.Instructions)
            .Where(MakesDelegate)
            .ToLookup(
                load => NameOfDelegate((MethodReference)load.Next.Operand),
                load => (MethodReference)load.Operand
            );

    public IEnumerable<MethodDefinition> Of(CallSite call)
    {
        if (call.InvokesDelegate)
        {
            var methods = DelegateTargets[NameOfDelegate(call.Reference)].Select(target => target.Resolve());
            return methods.OfType<MethodDefinition>().SelectMany(WithOverrides).Distinct();
        }

        return call.IsDispatched ? WithOverrides(call.Callee!) : [call.Callee!];
    }

    private static bool MakesDelegate(Instruction instruction) =>
        instruction.OpCode.Code is Code.Ldftn or Code.Ldvirtftn && instruction.Next.OpCode.Code == Code.Newobj;

    private static string NameOfDelegate(MethodReference member) => member.DeclaringType.GetElementType().FullName;

    private static string SlotOf(MethodDefinition method) =>
        $"{method.Name[(method.Name.LastIndexOf('.') + 1)..]}/{method.Parameters.Count}";

    private IEnumerable<MethodDefinition> WithOverrides(MethodDefinition method) =>
        method.IsVirtual ? Implementations[SlotOf(method)].Prepend(method).Distinct() : [method];
}
