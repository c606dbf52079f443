using System.Runtime.CompilerServices;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Plastic.Tool.Migrating;

/// <summary>Finds the code that belongs to a worker: its own, its bases', and whatever that calls or makes.</summary>
internal sealed class WorkerCode
{
    private readonly TypeGraph _types;
    private readonly HashSet<MethodDefinition> _found = [];
    private readonly Queue<MethodDefinition> _waiting = new();

    private WorkerCode(TypeGraph types) => _types = types;

    public static IReadOnlySet<MethodDefinition> From(TypeDefinition worker, TypeGraph types)
    {
        var code = new WorkerCode(types);
        code.AddMethods(worker, _ => true);
        while (code._waiting.TryDequeue(out var method))
        {
            code.Follow(method);
        }

        return code._found;
    }

    private void Follow(MethodDefinition method)
    {
        // The code of an iterator or async method is in a class of its own.
        var stateMachines = method.CustomAttributes.Where(attribute =>
            attribute.AttributeType.Name.EndsWith(nameof(StateMachineAttribute), StringComparison.Ordinal)
        );
        foreach (var attribute in stateMachines)
        {
            AddMethods(attribute.ConstructorArguments.FirstOrDefault().Value as TypeReference, _ => true);
        }

        foreach (var instruction in method.HasBody ? method.Body.Instructions : [])
        {
            if (instruction.Operand is MethodReference called)
            {
                Add(_types.Resolve(called));

                // Every virtual method of a new object counts, because the engine may call it. That is how advice runs.
                AddMethods(called.DeclaringType, found =>
                    IsStaticConstructor(found) || (found.IsVirtual && instruction.OpCode.Code == Code.Newobj)
                );
                foreach (var argument in (called as GenericInstanceMethod)?.GenericArguments ?? [])
                {
                    AddMethods(argument, found => found.IsVirtual);
                }
            }
            else if (instruction.Operand is FieldReference field)
            {
                AddMethods(field.DeclaringType, IsStaticConstructor);
            }
        }
    }

    private static bool IsStaticConstructor(MethodDefinition method) =>
        method is { IsConstructor: true, IsStatic: true };

    private void AddMethods(TypeReference? type, Func<MethodDefinition, bool> filter)
    {
        foreach (var method in _types.Lineage(type).SelectMany(ancestor => ancestor.Methods).Where(filter))
        {
            Add(method);
        }
    }

    private void Add(MethodDefinition? method)
    {
        if (method is not null && _found.Add(method))
        {
            _waiting.Enqueue(method);
        }
    }
}
