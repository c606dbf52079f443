using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Bridge;
using Plastic.Tool.Api.Reading;

namespace Plastic.Tool.Migrating;

/// <summary>
/// Finds the options that code gives to old workers, without running it. It understands a call of <c>AddWorker</c>
/// whose worker is made in the same method, and whose options are a constant.
/// </summary>
internal sealed class Registrations
{
    private readonly Dictionary<string, HashSet<LegacyOptions>> _options = [];

    /// <summary>The calls with options that could not be understood, each as the method that has it.</summary>
    public SortedSet<string> Unread { get; } = new(StringComparer.Ordinal);

    /// <summary>All the options that the worker of this name is added with.</summary>
    public IReadOnlyCollection<LegacyOptions> Of(string worker) => _options.GetValueOrDefault(worker) ?? [];

    /// <exception cref="InputException">The assembly is missing or damaged.</exception>
    public void Read(string path, IReadOnlyList<string> dependencyFolders, string? packageFolder) =>
        AssemblyFile.Guard(path, () =>
            Read(DependencyResolver.Open(path, dependencyFolders, packageFolder).MainModule)
        );

    private Registrations Read(ModuleDefinition module)
    {
        var methods = module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody);
        foreach (var method in methods.Where(method => method.Body.Instructions.Any(AddsWorker)))
        {
            Read(method);
        }

        return this;
    }

    private static bool AddsWorker(Instruction instruction) =>
        instruction.OpCode.Code == Code.Call
        && instruction.Operand is MethodReference { Name: "AddWorker", Parameters: [_, _, _, var options, _] }
        && options.ParameterType.FullName == typeof(LegacyOptions).FullName;

    private static int? ConstantOf(Instruction? source) =>
        source?.OpCode.Code switch
        {
            >= Code.Ldc_I4_0 and <= Code.Ldc_I4_8 => source.OpCode.Code - Code.Ldc_I4_0,
            Code.Ldc_I4_S => (sbyte)source.Operand,
            Code.Ldc_I4 => (int)source.Operand,
            _ => null,
        };

    private void Read(MethodDefinition method)
    {
        var values = new ValueSources(method);
        foreach (var instruction in method.Body.Instructions)
        {
            if (AddsWorker(instruction))
            {
                Note(method, worker: values.Peek(2), options: values.Peek(1));
            }

            values.Run(instruction);
        }
    }

    private void Note(MethodDefinition method, Instruction? worker, Instruction? options)
    {
        if (
            worker is not { OpCode.Code: Code.Newobj, Operand: MethodReference constructor }
            || ConstantOf(options) is not { } value
        )
        {
            Unread.Add($"{TypeGraph.NameOf(method.DeclaringType)}.{method.Name}");
            return;
        }

        var name = TypeGraph.NameOf(constructor.DeclaringType.GetElementType());
        _options.TryAdd(name, []);
        _options[name].Add((LegacyOptions)value);
    }
}
