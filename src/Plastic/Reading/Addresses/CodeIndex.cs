using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Plastic.Reading.Addresses;

internal sealed record CodeSite(MethodDefinition Method, Instruction Instruction);

/// <summary>Who touches which field in the input assemblies.</summary>
internal sealed class CodeIndex
{
    private readonly HashSet<string> _assemblies;
    private readonly Dictionary<FieldDefinition, List<CodeSite>> _accesses = [];

    public CodeIndex(List<ModuleDefinition> modules)
    {
        _assemblies = [.. modules.Select(module => module.Assembly.Name.Name)];
        Methods = [.. modules.SelectMany(module => module.GetTypes()).SelectMany(type => type.Methods)];
        var resolved = new Dictionary<FieldReference, FieldDefinition?>();
        foreach (var method in Methods.Where(method => method.HasBody))
        {
            foreach (var instruction in method.Body.Instructions)
            {
                if (
                    instruction.Operand is FieldReference reference
                    && IsInput(reference.DeclaringType)
                    && (
                        resolved.TryGetValue(reference, out var field)
                            ? field
                            : field = resolved[reference] = reference.Resolve()
                    )
                        is not null
                )
                {
                    (_accesses.TryGetValue(field!, out var sites) ? sites : _accesses[field!] = []).Add(
                        new CodeSite(method, instruction)
                    );
                }
                else if (
                    instruction.Operand is MethodReference { Name: "MemberwiseClone", DeclaringType.Name: "Object" }
                )
                {
                    Clones.Add(new CodeSite(method, instruction));
                }
            }
        }
    }

    public List<MethodDefinition> Methods { get; }

    public List<CodeSite> Clones { get; } = [];

    public CallGraph Calls => field ??= new CallGraph(this);

    public bool IsInput(TypeReference type) =>
        type.Scope is not null && _assemblies.Contains(Describer.AssemblyOf(type));

    public IReadOnlyList<CodeSite> AccessesOf(FieldDefinition field) => _accesses.GetValueOrDefault(field) ?? [];
}
