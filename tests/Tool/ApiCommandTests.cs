using System.Text.Json.Nodes;
using Plastic.Tool.Cli;

namespace Plastic.Tool.Tests;

public sealed class ApiCommandTests : IDisposable
{
    private readonly Workspace _workspace = new();
    private readonly string _original;
    private readonly string _baseline;

    public ApiCommandTests()
    {
        _original = Cart("public void Add(string sku) {}");
        _baseline = _workspace.Record(_original);
    }

    private string Extended => Cart("public void Add(string sku) {} public void Clear() {}");

    private string Broken => Cart("public void Add(string code) {}");

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void An_addition_fails_the_check_unless_allowed()
    {
        Assert.Equal(0, _workspace.Check(_original).ExitCode);
        Assert.Equal(1, _workspace.Check(Extended).ExitCode);
        Assert.Equal(0, _workspace.Check(Extended, "--allow-additions").ExitCode);
        Assert.Equal(1, _workspace.Check(Broken, "--allow-additions").ExitCode);
    }

    [Fact]
    public void The_report_gives_the_reason_the_lines_and_the_way_on()
    {
        var assembly = Broken;

        Assert.Equal(
            $"""
            breaking: Shop.Cart.Add
              Parameter 'sku' is now called 'code', so calls that name it no longer compile.
              - public void Add(string sku)
              + public void Add(string code)

            Failed: 1 breaking change against {_workspace.Baseline}.
            If that is intended, run: plastic api accept {PlainText.ShellPath(
                assembly
            )} --baseline {PlainText.ShellPath(_workspace.Baseline)} --allow-breaking
            Version step: major.

            """,
            _workspace.Check(assembly).Out
        );
    }

    [Fact]
    public void Accept_records_an_addition_and_leaves_no_other_file()
    {
        Assert.Contains("Clear()", _workspace.Record(Extended));
        Assert.Equal([_workspace.Baseline], Directory.GetFiles(_workspace.Root));
    }

    [Fact]
    public void Accept_refuses_a_breaking_change_until_told()
    {
        Assert.Equal(1, _workspace.Accept(Broken).ExitCode);
        Assert.Equal(1, _workspace.Accept(Broken, "--overwrite").ExitCode);
        Assert.Equal(_baseline, File.ReadAllText(_workspace.Baseline));
        Assert.Contains("string code", _workspace.Record(Broken, "--allow-breaking"));
    }

    [Fact]
    public void Accept_replaces_another_file_only_when_told_and_never_the_assembly()
    {
        File.WriteAllText(_workspace.Baseline, "My notes");

        Expect.BadInput(_workspace.Accept(_original, "--allow-breaking"), "add --overwrite");
        Assert.Equal("My notes", File.ReadAllText(_workspace.Baseline));
        Assert.Equal(_baseline, _workspace.Record(_original, "--overwrite"));
        Expect.BadInput(
            Workspace.Run("api", "accept", _original, "--baseline", _original, "--overwrite"),
            "is the assembly itself"
        );
    }

    [Fact]
    public void Accept_creates_the_folder_or_says_why_it_cannot()
    {
        var nested = _workspace.PathOf("api", "v1", "Shop.txt");

        Assert.Equal(0, Workspace.Run("api", "accept", _original, "--baseline", nested).ExitCode);
        Assert.Equal(_baseline, File.ReadAllText(nested));
        Expect.BadInput(
            Workspace.Run("api", "accept", _original, "--baseline", Path.Combine(nested, "x.txt")),
            "cannot be written"
        );
        Expect.BadInput(
            Workspace.Run("api", "accept", _original, "--baseline", _workspace.Root),
            "is not the name of a file"
        );
    }

    [Fact]
    public void A_missing_baseline_comes_with_a_command_that_is_safe_to_paste()
    {
        var path = _workspace.PathOf("my $(api).txt");

        Expect.BadInput(Workspace.Run("api", "check", _original, "--baseline", path), $"--baseline '{path}'");
    }

    [Fact]
    public void Json_carries_the_verdict_and_every_change()
    {
        var run = _workspace.Check(Broken, "--format", "json");

        var report = JsonNode.Parse(run.Out)!;
        var change = Assert.Single(report["changes"]!.AsArray())!;
        Assert.Equal(
            (1, "failed", 1, 0),
            (run.ExitCode, (string)report["result"], (int)report["breaking"], (int)report["additions"])
        );
        Assert.Equal(
            ("breaking", "Shop.Cart.Add", "public void Add(string code)", 6),
            ((string)change["kind"], (string)change["subject"], (string)change["after"], (int)change["line"])
        );
    }

    [Fact]
    public void GitHub_Actions_gets_an_annotation_for_each_failure_only()
    {
        var assembly = Cart(
            """public void Add(string sku, string note = "5%\n::warning::x ##[error]y") {} public void Clear() {}"""
        );
        ToolRun Check(params string[] options) =>
            Workspace.Run(
                environment =>
                    environment with
                    {
                        Variable = name =>
                            name switch
                            {
                                "GITHUB_ACTIONS" => "true",
                                "GITHUB_WORKSPACE" => _workspace.Root,
                                _ => null,
                            },
                    },
                ["api", "check", assembly, "--baseline", _workspace.Baseline, "--allow-additions", .. options]
            );

        var lines = Check().Out.Split('\n');
        var annotation = Assert.Single(lines, line => line.TrimStart().StartsWith("::", StringComparison.Ordinal));
        Assert.StartsWith(
            "::error file=api.txt,line=6,title=API breaking%3A Shop.Cart.Add::Its number of parameters",
            annotation
        );
        Assert.Contains("%0A+ public void Add(string sku, string note = \"5%25\\n", annotation);
        Assert.DoesNotContain(lines.Except([annotation]), line => line.Contains("##[", StringComparison.Ordinal));

        var json = Check("--format", "json");
        Assert.Equal(annotation + "\n", json.Error);
        Assert.DoesNotContain("##[", json.Out);
        Assert.Contains("##[error]y", (string)JsonNode.Parse(json.Out)!["changes"]![0]!["after"]);
    }

    [Theory]
    [InlineData(false, null, false)]
    [InlineData(true, null, true)]
    [InlineData(true, "1", false)]
    public void Colour_and_progress_appear_only_on_a_terminal(bool isTerminal, string? noColor, bool coloured)
    {
        var run = Workspace.Run(
            environment =>
                environment with
                {
                    OutIsTerminal = isTerminal,
                    ErrorIsTerminal = isTerminal,
                    Variable = name => name == "NO_COLOR" ? noColor : null,
                },
            "api",
            "check",
            _original,
            "--baseline",
            _workspace.Baseline
        );

        Assert.Equal(coloured, run.Out.Contains('\e'));
        Assert.Equal(isTerminal, run.Error.Contains("Reading Sample.dll", StringComparison.Ordinal));
        Assert.True(isTerminal ? run.Error.EndsWith("\r\e[K", StringComparison.Ordinal) : run.Error == "");
    }

    private string Cart(string members) => _workspace.Compile($"namespace Shop; public class Cart {{ {members} }}");
}
