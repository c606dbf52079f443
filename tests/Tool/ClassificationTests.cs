using System.Text.RegularExpressions;
using Plastic.Tool.Api;
using Plastic.Tool.Api.Comparing;

namespace Plastic.Tool.Tests;

/// <summary>
/// Runs the table in Fixtures/Changes.txt. Each line gets a namespace in one pair of assemblies, which are compared
/// once.
/// </summary>
public sealed class ClassificationTests
{
    private const string Usings = """
        using System; using System.Collections.Generic; using System.ComponentModel.DataAnnotations;
        using System.Diagnostics.CodeAnalysis; using System.Runtime.CompilerServices;
        using System.Runtime.InteropServices; using System.Runtime.Versioning; using System.Threading.Tasks;
        """;

    private static readonly string[][] Table =
    [
        .. File.ReadLines(Workspace.Fixture("Changes.txt"))
            .Where(line => line is not ("" or ['#', ..]))
            .Select(line => line.Split(';', 3, StringSplitOptions.TrimEntries)),
    ];

    private static readonly Lazy<ILookup<string, ApiChange>> Changes = new(() =>
    {
        using var workspace = new Workspace();
        workspace.Record(workspace.Compile(Sources("$1")));
        return ApiLock
            .Check(workspace.Compile(Sources("$2")), workspace.Baseline)
            .Changes.ToLookup(change => change.Subject.Split('.')[0]);
    });

    public static TheoryData<int, string> Rows()
    {
        var rows = new TheoryData<int, string>();
        foreach (var (index, row) in Table.Index())
        {
            rows.Add(index, row[2]);
        }

        return rows;
    }

    [Theory]
    [MemberData(nameof(Rows))]
    public void A_change_gets_its_verdict_and_its_reason(int row, string source)
    {
        var verdict = Table[row][0];
        var reason = Table[row][1];
        var changes = Changes.Value[$"Row{row}"].ToList();
        var actual = changes.Count == 0 ? "same" : changes[0].Kind;
        var explained =
            changes.Count == 0
            || changes
                .Where(change => change.Kind == verdict)
                .SelectMany(change => change.Reasons)
                .Any(text => text.Contains(reason, StringComparison.Ordinal));

        Assert.True(
            actual == verdict && explained,
            $"Expected {verdict} ({reason}) for {source}\n{new ApiReport(changes).Text}"
        );
    }

    [Fact]
    public void No_change_is_reported_outside_the_rows() =>
        Assert.All(Changes.Value, group => Assert.StartsWith("Row", group.Key));

    private static IEnumerable<string> Sources(string side)
    {
        foreach (var (index, row) in Table.Index())
        {
            var source = Regex
                .Replace(row[2], @"«([^|»]*)\|([^»]*)»", side)
                .Replace('¦', '|')
                .Replace(@"\n#nullable disable\n", "\n#nullable disable\n");
            yield return $"{Usings} namespace Row{index} {{ {source} }}";
        }
    }
}
