using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Reading;

namespace Plastic.Weaving;

/// <summary>Writes a class's IL as text, for listeners.</summary>
internal static class Disassembly
{
    /// <summary>A class, and then the classes that were generated inside it.</summary>
    public static IEnumerable<ClassLoading> Describe(TypeDefinition type, string name, ClassKind kind) =>
        type
            .NestedTypes.Where(IsGenerated)
            .Select(nested => new ClassLoading($"{name}.{nested.Name}", ClassKind.Support, Of(nested)))
            .Prepend(new ClassLoading(name, kind, Of(type)));

    private static bool IsGenerated(TypeDefinition type) =>
        type.Name.Contains('$') && Describer.Has(type, "CompilerGeneratedAttribute");

    private static string Of(TypeDefinition type)
    {
        var lines = new List<string> { $".class {type.FullName} extends {type.BaseType}" };
        lines.AddRange(type.Interfaces.Select(implemented => $"  implements {implemented.InterfaceType}"));
        lines.AddRange(type.Fields.Select(field => $"  .field {field.FieldType} {field.Name}"));
        foreach (var method in type.Methods)
        {
            lines.Add($"  .method {method.FullName}");
            if (method.HasBody)
            {
                lines.AddRange(LinesOf(method.Body).Select(line => "    " + line));
            }
        }

        return string.Join('\n', lines) + "\n";
    }

    private static IEnumerable<string> LinesOf(MethodBody body)
    {
        foreach (var variable in body.Variables)
        {
            yield return $".local {variable.VariableType} {variable}";
        }

        foreach (var instruction in body.Instructions)
        {
            yield return instruction.ToString();
        }

        foreach (var handler in body.ExceptionHandlers)
        {
            yield return $".try {Label(handler.TryStart)} to {Label(handler.TryEnd)} {handler.HandlerType} "
                + $"{handler.CatchType} {Label(handler.HandlerStart)} to {Label(handler.HandlerEnd)}";
        }
    }

    private static string Label(Instruction? instruction) =>
        instruction is null ? "end" : $"IL_{instruction.Offset:x4}";
}
