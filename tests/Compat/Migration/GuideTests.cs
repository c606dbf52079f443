using System.Reflection;
using System.Text.RegularExpressions;

namespace Plastic.Compat.Migration;

public sealed class GuideTests
{
    private static readonly string Page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "migration.md"))
        .ReplaceLineEndings("\n");

    public static IEnumerable<object[]> Rows =>
        new Examples().Tables.SelectMany(table => table.Rows).Select(row => new object[] { row.OldText, row.Expected });

    [Theory]
    [MemberData(nameof(Rows))]
    public void A_legacy_call_and_its_Plastic_form_do_the_same(string legacyCall, string expected) =>
        Assert.Equal((expected, expected), (Outcome.Of(legacyCall, old: true), Outcome.Of(legacyCall, old: false)));

    [Fact]
    public void The_tables_are_the_compiled_examples() => Assert.All(new Examples().Tables, table =>
        {
            var section = Page.Split("\n### ")
                .Single(part => part.StartsWith(table.Owner.Name + "\n", StringComparison.Ordinal));
            var rows = string.Join('\n', table.Rows.Select(row => row.Row));

            Assert.True(
                rows
                    == string.Join(
                        '\n',
                        section.Split('\n').Where(line => line.StartsWith("| `", StringComparison.Ordinal))
                    ),
                $"The table of {table.Owner.Name} must read:\n{rows}"
            );
        });

    [Fact]
    public void Every_member_and_overload_has_a_row() => Assert.All(new Examples().Tables, table =>
        {
            var members = table
                .Owner.GetMembers()
                .Where(member => member is not MethodInfo { IsSpecialName: true })
                .Select(member => member.Name);

            Assert.Equal(members.Order(), table.Rows.Select(row => row.Member).Order());
            Assert.All(table.Rows, row =>
                Assert.Matches($@"\b(t|oldField|oldMethod|invocation)\.{row.Member}\b", row.OldText)
            );
        });

    [Fact]
    public void Each_code_block_is_code_of_the_sample()
    {
        static string Squeeze(string code) => Regex.Replace(code, @"\s+", " ").Trim();
        var sources = Directory
            .GetDirectories(Path.Combine(Repository.Root, "samples"), "Shop*")
            .SelectMany(folder => Directory.GetFiles(folder, "*.cs"))
            .Select(File.ReadAllText)
            .Select(Squeeze)
            .ToList();
        var blocks = Regex
            .Matches(Page, "```csharp\n(.*?)```", RegexOptions.Singleline)
            .Select(match => Squeeze(match.Groups[1].Value))
            .ToList();

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block =>
            Assert.Contains(sources, source => source.Contains(block, StringComparison.Ordinal))
        );
    }
}
