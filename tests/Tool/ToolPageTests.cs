using System.Text.RegularExpressions;
using Plastic.Testing;

namespace Plastic.Tool.Tests;

public sealed class ToolPageTests
{
    [Fact]
    public void The_output_on_the_page_is_what_the_commands_print()
    {
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "tool.md")).ReplaceLineEndings("\n");
        var shop = new ShopFolder();
        var root = shop.Root + Path.DirectorySeparatorChar;
        var examples = Regex.Matches(page, @"^\$ plastic (.*)\n((?:(?!\$ |```).*\n)*)", RegexOptions.Multiline);

        Assert.Equal(
            ["explain", "weave", "migrate", "api"],
            examples.Select(example => example.Groups[1].Value.Split(' ')[0]).Distinct()
        );
        Assert.All(examples, example =>
        {
            var arguments = example
                .Groups[1]
                .Value.Split(' ')
                .Select(word => Regex.Replace(word, "^(bin/|(?=api/|woven$))", _ => root));
            var printed = Workspace.Run([.. arguments]).Out.Replace(root, "").Replace('\\', '/');
            Assert.All(example.Groups[2].Value.Split("...\n"), part => Assert.Contains(part.Trim('\n'), printed));
        });
    }
}
