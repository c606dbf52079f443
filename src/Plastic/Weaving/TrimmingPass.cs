using Mono.Cecil;
using Plastic.Weaving.Emit;

namespace Plastic.Weaving;

/// <summary>
/// Leaves each state machine with one method that claims it, as the trimmer demands. That is the user's method, where
/// reflection looks for the attribute, although the code that starts the machine has moved.
/// <code>
/// [AsyncStateMachine(typeof(M))] Task Load$body()   becomes   Task Load$body()
/// </code>
/// </summary>
internal static class TrimmingPass
{
    public static void Run(WeaveContext weave) =>
        weave.ForEachClass(woven =>
        {
            var claimed = new HashSet<CustomAttribute>();
            foreach (var method in woven.Type.Methods.Where(method => method.HasCustomAttributes))
            {
                var attribute = method.CustomAttributes.FirstOrDefault(UserBodies.IsStateMachine);
                if (attribute is not null && !claimed.Add(attribute))
                {
                    method.CustomAttributes.Remove(attribute);
                    AnnotateStateMachine(method);
                }
            }
        });

    /// <summary>
    /// The trimmer finds the annotations of a state machine's type parameters only through the claiming method.
    /// </summary>
    private static void AnnotateStateMachine(MethodDefinition starter)
    {
        var parameters = starter.DeclaringType.GenericParameters.Concat(starter.GenericParameters).ToList();
        if (!parameters.Exists(TrimmingMarks.IsAnnotated))
        {
            return;
        }

        var machine = starter
            .Body.Instructions.Select(instruction => (instruction.Operand as MemberReference)?.DeclaringType?.Resolve())
            .First(type => type?.DeclaringType == starter.DeclaringType && type.Name.StartsWith('<'))!;
        foreach (var (from, to) in parameters.Zip(machine.GenericParameters))
        {
            TrimmingMarks.CopyAnnotation(from, to);
        }
    }
}
