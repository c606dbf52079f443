using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Plastic.Tool.Cli;

/// <summary>
/// Everything a command prints. Text passed here stays text: it cannot move a terminal's cursor or give commands to a
/// CI runner.
/// </summary>
internal sealed class Output(ToolEnvironment environment, bool isJson)
{
    private static readonly JsonSerializerOptions JsonOptions = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public ToolEnvironment Environment => environment;

    private bool InGitHubActions => environment.Variable("GITHUB_ACTIONS") == "true";

    private bool TerminalIsCapable => environment.Variable("TERM") != "dumb";

    /// <summary>Writes a line of the report for people. Does nothing under <c>--format json</c>.</summary>
    public void Line(string text = "", Tone tone = Tone.Plain)
    {
        if (!isJson)
        {
            Write(environment.Out, environment.OutIsTerminal, text, tone);
        }
    }

    /// <summary>Writes the command's one document for scripts. Does nothing without <c>--format json</c>.</summary>
    public void Json(JsonNode document)
    {
        if (isJson)
        {
            environment.Out.WriteLine(SafeText.Json(document.ToJsonString(JsonOptions)));
        }
    }

    /// <summary>Reports why the command could not run, in either format.</summary>
    public void Error(string message)
    {
        if (isJson)
        {
            Json(new JsonObject { ["error"] = message });
        }
        else
        {
            Write(environment.Error, environment.ErrorIsTerminal, $"error: {message}", Tone.Bad);
        }

        Annotate("plastic", message);
    }

    /// <summary>
    /// Writes a problem or warning, which may have several lines, to standard error, in either format.
    /// </summary>
    public void Diagnostic(string text, Tone tone)
    {
        foreach (var (index, line) in PlainText.Lines(text).Index())
        {
            Write(environment.Error, environment.ErrorIsTerminal, index == 0 ? line : $"  {line}", tone);
        }
    }

    /// <summary>Marks a failure in GitHub Actions, and does nothing elsewhere.</summary>
    public void Annotate(string title, string message, string? file = null, int? line = null)
    {
        if (InGitHubActions)
        {
            // The runner reads both streams, and standard output must stay valid JSON.
            var writer = isJson ? environment.Error : environment.Out;
            writer.WriteLine(
                GitHubAnnotation.Error(title, message, file, line, environment.Variable("GITHUB_WORKSPACE"))
            );
        }
    }

    /// <summary>Runs <paramref name="work"/>, which must not print, while a terminal shows what is going on.</summary>
    public T WithProgress<T>(string activity, Func<T> work)
    {
        using var progress =
            environment.ErrorIsTerminal && TerminalIsCapable
                ? new ProgressLine(environment.Error, PlainText.OneLine(activity))
                : null;
        return work();
    }

    private void Write(TextWriter writer, bool isTerminal, string text, Tone tone)
    {
        var line = PlainText.OneLine(text);
        if (InGitHubActions)
        {
            line = GitHubAnnotation.Defuse(line);
        }

        var wantsColour = string.IsNullOrEmpty(environment.Variable("NO_COLOR"));
        var canShowColour = isTerminal && TerminalIsCapable;
        var coloured = tone != Tone.Plain && wantsColour && canShowColour;
        writer.WriteLine(coloured ? $"\e[{(int)tone}m{line}\e[0m" : line);
    }
}
