using System.Reflection;
using System.Runtime.Loader;
using System.Text.RegularExpressions;
using Plastic.Extensibility;

namespace Plastic.Tests.Docs;

public class ExampleTests
{
    // Takes the place of System.Console, which tests that run together would share.
    private const string Console =
        "public struct Console { public static readonly List<string> Lines = []; public static void WriteLine(object line) => Lines.Add($\"{line}\"); }";

    public static TheoryData<string> Sections => [.. Guide().Keys];

    [Theory]
    [MemberData(nameof(Sections))]
    public async Task An_example_in_the_guide_prints_what_the_guide_says(string section)
    {
        var blocks = Guide()[section];
        Assert.Equal(3, blocks.Length);
        var program = Load(
            Fixture.Compile(
                $"using Plastic; public static class Program {{ public static async Task Run(string path) {{\n{blocks[1]}\n}} }} {Console}",
                "Example"
            )
        );

        await (Task)program.GetType("Program").GetMethod("Run").Invoke(null, [Fixture.Compile(blocks[0], "Shop")]);

        Assert.Equal(blocks[2], Printed(program));
    }

    [Fact]
    public void The_program_in_the_README_prints_what_the_README_says()
    {
        var readme = File.ReadAllText(Path.Combine(Repository.Root, "README.md"));
        var blocks = Blocks(readme, "csharp");
        var source =
            blocks[2]
                .Replace(
                    "new Cart().Total(2);",
                    "public struct Program { public static void Run() => new Cart().Total(2); }"
                )
            + blocks[0]
            + blocks[1]
            + Console;
        var woven = Path.Combine(Fixture.NewFolder(), "Hello.dll");
        AssemblyWeaver.Weave(new WeaveRequest(Fixture.Compile(source, "Hello"))).Save(woven);
        var program = Load(woven);

        program.GetType("Program").GetMethod("Run").Invoke(null, []);

        Assert.Contains($"`dotnet run` prints `{Printed(program)}`", readme);
    }

    [Fact]
    public void Every_link_between_the_pages_leads_somewhere() =>
        Assert.All(
            Directory
                .GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
                .Append(Path.Combine(Repository.Root, "README.md")),
            page =>
                Assert.All(Regex.Matches(File.ReadAllText(page), @"\]\(([\w./-]+\.\w+)[)#]"), link =>
                    Assert.True(
                        File.Exists(Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value)),
                        link.Value
                    )
                )
        );

    private static Dictionary<string, string[]> Guide() =>
        File.ReadAllText(Path.Combine(Repository.Root, "docs", "guide.md"))
            .Split("\n## ")
            .Where(section => section.Contains("```", StringComparison.Ordinal))
            .ToDictionary(section => section.Split('\n')[0], section => Blocks(section, "csharp|text"));

    private static string[] Blocks(string text, string languages) =>
        [
            .. Regex
                .Matches(text, $"```(?:{languages})\n(.*?)\n```", RegexOptions.Singleline)
                .Select(match => match.Groups[1].Value),
        ];

    private static Assembly Load(string path) => new AssemblyLoadContext("example").LoadFromAssemblyPath(path);

    private static string Printed(Assembly program) =>
        string.Join('\n', (List<string>)program.GetType("Console").GetField("Lines").GetValue(null));
}
