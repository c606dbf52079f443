using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Bridge;

namespace Plastic.Tool.Migrating;

/// <summary>A place where code calls or implements a member of the legacy API.</summary>
/// <param name="Member">The member, as <c>Type.Name</c>.</param>
/// <param name="Method">The method that has the code.</param>
/// <param name="File">Its source file; null without symbols.</param>
/// <param name="Line">The line of the statement; null without symbols.</param>
internal sealed record LegacyUse(string Member, string Method, string? File, int? Line)
{
    /// <summary>The dialect of the worker that reaches the code.</summary>
    public Dialect Dialect { get; init; } = Dialect.None;

    public string Replacement => Replacements.For(Member, Dialect) ?? "unknown to this version of the tool";

    public string Place => File is null ? Method : $"{File[(File.LastIndexOfAny(['/', '\\']) + 1)..]}:{Line}";

    public static IEnumerable<LegacyUse> In(MethodDefinition method, TypeGraph types)
    {
        if (!method.HasBody)
        {
            yield break;
        }

        var points = StatementsOf(method);
        LegacyUse At(int offset, MemberReference member)
        {
            var point = points.FindLast(point => point.Offset <= offset) ?? points.FirstOrDefault();
            return new(
                NameOf(member),
                $"{TypeGraph.NameOf(method.DeclaringType)}.{method.Name}",
                point?.Document.Url,
                point?.StartLine
            );
        }

        foreach (var implemented in types.LegacyMethodsImplementedBy(method))
        {
            yield return At(0, implemented);
        }

        foreach (var instruction in method.Body.Instructions)
        {
            if (
                instruction is { Operand: MethodReference called, OpCode.OperandType: OperandType.InlineMethod }
                && TypeGraph.IsLegacy(called.DeclaringType)
            )
            {
                yield return At(instruction.Offset, called);
            }
        }
    }

    // Only a Debug build has sequence points for braces. They are left out, so that every build gives the same report.
    private static List<SequencePoint> StatementsOf(MethodDefinition method)
    {
        var points = method.DebugInformation.SequencePoints.Where(point => !point.IsHidden).ToList();
        var statements = points.FindAll(point => !IsBrace(point));
        return statements.Count > 0 ? statements : points;
    }

    private static bool IsBrace(SequencePoint point) =>
        point.EndLine == point.StartLine && point.EndColumn == point.StartColumn + 1;

    private static string NameOf(MemberReference member)
    {
        var type = member.DeclaringType.Name.Split('`')[0];
        return member.Name switch
        {
            ".ctor" => $"new {type}",
            ['g' or 's', 'e', 't', '_', .. var property] => $"{type}.{property}",
            var name => $"{type}.{name}",
        };
    }
}
