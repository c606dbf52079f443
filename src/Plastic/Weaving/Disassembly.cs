using System.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Plastic.Weaving;

/// <summary>Writes a class's IL as text, for listeners.</summary>
internal static class Disassembly
{
    /// <summary>A class, and then the classes that were generated inside it.</summary>
    public static IEnumerable<ClassLoading> Describe(TypeDefinition type, string name, ClassKind kind) =>
        type
            .NestedTypes.Where(nested =>
                nested.Name.Contains('$') && Reading.Describer.Has(nested, "CompilerGeneratedAttribute")
            )
            .Select(nested => new ClassLoading($"{name}.{nested.Name}", ClassKind.Support, Of(nested)))
            .Prepend(new ClassLoading(name, kind, Of(type)));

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
                lines.AddRange(
                    method.Body.Variables.Select(variable => $"    .local {variable.VariableType} {variable}")
                );
                lines.AddRange(method.Body.Instructions.Select(instruction => $"    {instruction}"));
                lines.AddRange(
                    method.Body.ExceptionHandlers.Select(handler =>
                        $"    .try {Label(handler.TryStart)} to {Label(handler.TryEnd)} {handler.HandlerType} {handler.CatchType} {Label(handler.HandlerStart)} to {Label(handler.HandlerEnd)}"
                    )
                );
            }
        }

        return new StringBuilder().AppendJoin('\n', lines).Append('\n').ToString();
    }

    private static string Label(Instruction? instruction) =>
        instruction is null ? "end" : $"IL_{instruction.Offset:x4}";
}
