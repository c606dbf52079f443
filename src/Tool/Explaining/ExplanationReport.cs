using System.Text.Json.Nodes;
using Plastic.Tool.Cli;

namespace Plastic.Tool.Explaining;

/// <summary>Prints explanations, for people and for scripts.</summary>
internal static class ExplanationReport
{
    public static void Write(IReadOnlyList<Explanation> classes, Output output)
    {
        if (classes.Count == 0)
        {
            output.Line("No worker changed a class.");
        }

        for (var i = 0; i < classes.Count; i++)
        {
            if (i > 0)
            {
                output.Line();
            }

            Write(classes[i], output);
        }
    }

    public static JsonObject ToJson(Explanation explanation) =>
        new()
        {
            ["name"] = explanation.ClassName,
            ["workers"] = explanation.Workers.ToJsonArray(call => By(call, [])),
            ["changes"] = explanation.Changes.ToJsonArray(call =>
                By(
                    call,
                    new()
                    {
                        ["member"] = call.Member,
                        ["operation"] = call.Operation,
                        ["detail"] = call.Detail,
                    }
                )
            ),
            ["methods"] = explanation.Methods.ToJsonArray(method => new JsonObject
            {
                ["name"] = method.Name,
                ["addedBy"] = method.AddedBy?.Worker,
                ["steps"] = method.Steps.ToJsonArray(ToJson),
                ["dropped"] = method.Dropped.ToJsonArray(ToJson),
            }),
            ["source"] = explanation.Source,
        };

    private static JsonObject ToJson(Step step) =>
        By(step.Call, new() { ["kind"] = step.Kind, ["detail"] = step.Detail });

    private static JsonObject By(PlanEntry? call, JsonObject node)
    {
        node["worker"] = call?.Worker;
        node["generation"] = call is null ? null : Generation(call);
        node["dialect"] = call?.Dialect;
        return node;
    }

    private static void Write(Explanation explanation, Output output)
    {
        output.Line(explanation.ClassName, Tone.Heading);
        output.Line(
            explanation.Workers.Count == 0
                ? "  No worker changed it."
                : $"  Workers: {string.Join(", ", explanation.Workers.Select(Who))}"
        );
        foreach (var member in explanation.Changes.GroupBy(call => call.Member))
        {
            output.Line();
            output.Line(member.Key.Length == 0 ? "  The class" : $"  Field {member.Key}");
            foreach (var call in member)
            {
                WriteRow($"    {Who(call)}: {call.Operation}", call.Detail, output);
            }
        }

        foreach (var method in explanation.Methods)
        {
            output.Line();
            output.Line($"  Method {method.Name}{(method.AddedBy is { } added ? $", added by {Who(added)}" : "")}");
            foreach (var (index, step) in method.Steps.Index())
            {
                WriteRow(
                    $"    {index + 1}. {Label(step)}",
                    step is { Call: null, Detail: "" } ? "the method's own" : step.Detail,
                    output
                );
            }

            foreach (var step in method.Dropped)
            {
                WriteRow($"    dropped: {Label(step)}", step.Detail, output);
            }
        }

        if (explanation.Source is { } source)
        {
            output.Line();
            foreach (var line in PlainText.Lines(source))
            {
                output.Line(line);
            }
        }
    }

    private static void WriteRow(string label, string detail, Output output)
    {
        var lines = PlainText.Lines(detail);
        if (lines.Length <= 1)
        {
            output.Line(lines is [{ Length: > 0 } only] ? $"{label}: {only}" : label);
            return;
        }

        output.Line(label + ":");
        foreach (var line in lines)
        {
            output.Line($"         {line}", Tone.Faint);
        }
    }

    private static string Label(Step step) => step.Call is null ? step.Kind : $"{step.Kind}, {Who(step.Call)}";

    private static string Who(PlanEntry call) =>
        $"{call.Worker} ({Generation(call)}{(call.Dialect is null ? "" : ", " + call.Dialect)})";

    private static string Generation(PlanEntry call) => call.IsLegacy ? "old" : "new";
}
