using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;

namespace Plastic.Reading.Addresses;

internal sealed record CodeSite(MethodDefinition Method, Instruction Instruction)
{
    /// <summary>The method and line: <c>Shop.Cart.Add (Cart.cs:12)</c>.</summary>
    public override string ToString() => Method.Where(Instruction);
}

/// <summary>Who touches which field in the input assemblies.</summary>
internal sealed class CodeIndex
{
    private readonly HashSet<string> _assemblies;
    private readonly Dictionary<FieldDefinition, List<CodeSite>> _accesses = [];
    private readonly Dictionary<FieldReference, FieldDefinition?> _resolved = [];

    public CodeIndex(List<ModuleDefinition> modules)
    {
        _assemblies = [.. modules.Select(module => module.Assembly.Name.Name)];
        Methods = [.. modules.SelectMany(module => module.GetTypes()).SelectMany(type => type.Methods)];
        foreach (var method in Methods.Where(method => method.HasBody))
        {
            foreach (var instruction in method.Body.Instructions)
            {
                Add(method, instruction);
            }
        }
    }

    public List<MethodDefinition> Methods { get; }

    /// <summary>The calls of <c>MemberwiseClone</c>.</summary>
    public List<CodeSite> Clones { get; } = [];

    public bool IsInput(TypeReference type) =>
        type.Scope is not null && _assemblies.Contains(Describer.AssemblyOf(type));

    public bool IsFramework(TypeDefinition type) =>
        !IsInput(type) && AssemblyNames.IsFramework(Describer.AssemblyOf(type));

    /// <summary>
    /// Whether the method's body is the code that will run. The framework's differs by platform and version.
    /// </summary>
    public bool HasReadableBody(MethodDefinition method) =>
        method.HasBody
        && !IsFramework(method.DeclaringType)
        && !Describer.Has(method.Module.Assembly, "ReferenceAssemblyAttribute");

    public IReadOnlyList<CodeSite> AccessesOf(FieldDefinition field) => _accesses.GetValueOrDefault(field) ?? [];

    private void Add(MethodDefinition method, Instruction instruction)
    {
        if (instruction.Operand is MethodReference { Name: "MemberwiseClone", DeclaringType.Name: "Object" })
        {
            Clones.Add(new CodeSite(method, instruction));
        }
        else if (instruction.Operand is FieldReference reference && Resolve(reference) is { } field)
        {
            _accesses.TryAdd(field, []);
            _accesses[field].Add(new CodeSite(method, instruction));
        }
    }

    /// <summary>Null for a field outside the inputs.</summary>
    private FieldDefinition? Resolve(FieldReference reference)
    {
        if (!_resolved.TryGetValue(reference, out var field))
        {
            field = IsInput(reference.DeclaringType) ? reference.Resolve() : null;
            _resolved[reference] = field;
        }

        return field;
    }
}
