using System.Text.RegularExpressions;
using Pages;
using Pages.Workers;
using Plastic.Extensibility;

namespace Plastic.Build.Tests;

/// <summary>The sample host, and hosts and dialects in a build.</summary>
public class PagesSampleTests
{
    private static readonly string[] Markup =
    [
        "<p>No parameter is bound.</p>",
        "<p></p>",
        "<ul><li>1. Tea</li><li>2. Tea</li></ul> 2 in all",
    ];

    [Fact]
    public void The_sample_renders_the_same_with_each_style_of_worker() =>
        Assert.Equal(
            Enum.GetNames<WorkerStyle>().SelectMany(style => Markup.Prepend($"Workers: {style}")),
            Command.Run(Beside("Pages.dll")).Select(line => line.Trim())
        );

    [Theory]
    [InlineData(WorkerStyle.Tapestry51)]
    [InlineData(WorkerStyle.Tapestry52)]
    [InlineData(WorkerStyle.Mixed)]
    public void So_it_does_when_woven_at_build_time(WorkerStyle style)
    {
        var module = Module($"new Pages.Workers.PagesModule(Pages.Workers.WorkerStyle.{style}).Configure(builder);");

        var result = AssemblyWeaver.Weave(new WeaveRequest(Beside("Pages.Components.dll")) { ModuleFiles = [module] });

        Assert.Empty(result.Warnings);
        Assert.Equal(Markup, Scenario.Run(Built.Start(Built.Save(result), module)));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData(
        "builder.UseComponentResources<Pages.Host.IPageResources>((c, m, s) => new Pages.Host.PageResources(c, m, s));",
        false
    )]
    public void A_subclass_in_another_assembly_needs_the_resources_of_its_base(string host, bool isRefused)
    {
        var module = Module("new Pages.Workers.PagesModule(Pages.Workers.WorkerStyle.Mixed).Configure(builder);");
        var folder = Path.GetDirectoryName(module);
        var woven = Path.Combine(folder, "Pages.Components.dll");
        AssemblyWeaver.Weave(new WeaveRequest(Beside("Pages.Components.dll")) { ModuleFiles = [module] }).Save(woven);
        var source = Built
            .Source("", "", host)
            .Replace("class Subject", "class Subject : Pages.Components.Element", StringComparison.Ordinal);
        var request = new WeaveRequest(
            Fixture.Compile(source, folder: folder, references: [woven, Beside("Pages.Host.dll")])
        );

        var error = Record.Exception(() => AssemblyWeaver.Weave(request));

        if (!isRefused)
        {
            Assert.Null(error);
            return;
        }

        var problem = Assert.Single(Assert.IsType<TransformationException>(error).Problems);
        Assert.Equal(("PLA022", "Parts.Subject"), (problem.Code, problem.ClassName));
        Assert.Contains("has resources of type Pages.Host.IPageResources", problem.Cause);
    }

    [Fact]
    public void A_build_warns_of_what_a_worker_without_a_dialect_misses()
    {
        const string Worker = """
            var old = new Plastic.Bridge.BridgeClassTransformation(type, support, model);
            old.FindFieldsWithAnnotation<MarkAttribute>();
            old.AddMethod(new Plastic.LegacyApi.TransformMethodSignature("dispose"), null);
            """;
        var source = Built.Source(Worker, "[Mark] internal int Size; public void Dispose() { }");

        var result = AssemblyWeaver.Weave(new WeaveRequest(Fixture.Of(source)));

        Assert.Equal(["PLA109", "PLA108"], result.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void Each_code_block_of_the_page_on_hosts_is_code_of_the_sample()
    {
        static string Squeeze(string code) => Regex.Replace(code, @"\s*///.*|\s+", "");
        var sources = Directory
            .GetDirectories(Path.Combine(Repository.Root, "samples"), "Pages*")
            .SelectMany(folder => Directory.GetFiles(folder, "*.cs"))
            .Select(file => Squeeze(File.ReadAllText(file)))
            .ToList();
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "hosts.md"));
        var blocks = Regex.Matches(page, "```csharp(.*?)```", RegexOptions.Singleline);

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block =>
            Assert.Contains(sources, source =>
                source.Contains(Squeeze(block.Groups[1].Value), StringComparison.Ordinal)
            )
        );
    }

    private static string Beside(string file) => Path.Combine(AppContext.BaseDirectory, file);

    private static string Module(string configure)
    {
        var folder = Fixture.NewFolder();
        string[] libraries = [Beside("Pages.Host.dll"), Beside("Pages.Workers.dll")];
        foreach (var library in libraries)
        {
            File.Copy(library, Path.Combine(folder, Path.GetFileName(library)));
        }

        var source =
            $"public class PagesSetup : Plastic.IPlasticModule {{ public void Configure(Plastic.PlasticManagerBuilder builder) {{ {configure} }} }}";
        return Fixture.Compile(source, "PagesSetup", folder: folder, references: libraries);
    }
}
