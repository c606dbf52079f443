using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Plastic.Reading.Addresses;

internal sealed record CodeSite(MethodDefinition Method, Instruction Instruction);

/// <summary>Who touches which field, and who calls whom, in the input assemblies.</summary>
internal sealed class CodeIndex
{
    private readonly HashSet<string> _assemblies;
    private readonly Dictionary<FieldDefinition, List<CodeSite>> _accesses = [];
    private readonly Dictionary<(FieldDefinition, bool), HashSet<MethodDefinition>> _reaching = [];
    private Dictionary<MethodDefinition, List<MethodDefinition>>? _callers;

    public CodeIndex(List<ModuleDefinition> modules)
    {
        _assemblies = [.. modules.Select(module => module.Assembly.Name.Name)];
        Methods = [.. modules.SelectMany(module => module.GetTypes()).SelectMany(type => type.Methods)];
        var resolved = new Dictionary<FieldReference, FieldDefinition?>();
        foreach (var method in Methods.Where(method => method.HasBody))
        {
            foreach (var instruction in method.Body.Instructions)
            {
                if (instruction.Operand is FieldReference reference && IsInput(reference.DeclaringType)
                    && (resolved.TryGetValue(reference, out var field) ? field : field = resolved[reference] = reference.Resolve()) is not null)
                {
                    Add(_accesses, field!, new CodeSite(method, instruction));
                }
                else if (instruction.Operand is MethodReference { Name: "MemberwiseClone", DeclaringType.Name: "Object" })
                {
                    Clones.Add(new CodeSite(method, instruction));
                }
            }
        }
    }

    public List<MethodDefinition> Methods { get; }

    public List<CodeSite> Clones { get; } = [];

    public bool IsInput(TypeReference type) => type.Scope is not null && _assemblies.Contains(Describer.AssemblyOf(type));

    public IReadOnlyList<CodeSite> AccessesOf(FieldDefinition field) => _accesses.GetValueOrDefault(field) ?? [];

    /// <summary>Whether a method, or one that it calls directly or through others, touches the field of some instance.</summary>
    public bool Reaches(MethodDefinition method, FieldDefinition field, bool onlyWrites)
    {
        if (!IsInput(method.DeclaringType))
        {
            return false;
        }

        if (!_reaching.TryGetValue((field, onlyWrites), out var reaching))
        {
            // A constructor's accesses are to a new object.
            _callers ??= Callers();
            var queue = new Queue<MethodDefinition>(AccessesOf(field)
                .Where(site => !site.Method.IsConstructor && (!onlyWrites || site.Instruction.OpCode.Code == Code.Stfld || IsChangedInPlace(site.Instruction)))
                .Select(site => site.Method));
            reaching = _reaching[(field, onlyWrites)] = [];
            while (queue.TryDequeue(out var next))
            {
                foreach (var caller in reaching.Add(next) ? _callers.GetValueOrDefault(next) ?? [] : [])
                {
                    queue.Enqueue(caller);
                }
            }
        }

        return reaching.Contains(method);
    }

    private static void Add<TKey, TValue>(Dictionary<TKey, List<TValue>> lists, TKey key, TValue value)
        where TKey : notnull => (lists.TryGetValue(key, out var list) ? list : lists[key] = []).Add(value);

    // A cheap guess that errs towards yes: the full answer would need the analysis that is asking.
    private static bool IsChangedInPlace(Instruction instruction) => instruction.OpCode.Code == Code.Ldflda && instruction.Next switch
    {
        { OpCode.Code: Code.Ldfld } => false,
        { Operand: MethodReference { HasThis: true } call } => !call.Name.StartsWith("get_", StringComparison.Ordinal) && call.Name != "ToString",
        { Operand: MethodReference call } => call.Resolve()?.Parameters.LastOrDefault() is not { } last || Describer.RefKindOf(last) != Model.RefKind.In,
        _ => true,
    };

    private Dictionary<MethodDefinition, List<MethodDefinition>> Callers()
    {
        var callers = new Dictionary<MethodDefinition, List<MethodDefinition>>();
        foreach (var method in Methods.Where(method => method.HasBody))
        {
            foreach (var instruction in method.Body.Instructions)
            {
                if (instruction.Operand is MethodReference call && IsInput(call.DeclaringType) && call.Resolve() is { } callee)
                {
                    Add(callers, callee, method);
                }
            }
        }

        return callers;
    }
}
