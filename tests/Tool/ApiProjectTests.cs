namespace Plastic.Tool.Tests;

public sealed class ApiProjectTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void A_solution_is_locked_for_each_framework_of_each_packable_project()
    {
        var solution = Write(
            "All.slnx",
            """<Solution><Project Path="Shop/Shop.csproj" /><Project Path="Tests/Tests.csproj" /></Solution>"""
        );
        var project = Write(
            "Shop/Shop.csproj",
            Project("<TargetFrameworks>net10.0;net10.0-windows</TargetFrameworks>")
        );
        Write(
            "Tests/Tests.csproj",
            Project("<TargetFramework>net10.0</TargetFramework><IsPackable>false</IsPackable>")
        );
        Write("Shop/Cart.cs", "public class Cart { public void Add() {} }");

        var accepted = Workspace.Run("api", "accept", solution);
        var folder = _workspace.PathOf("api-baselines");

        Assert.True(accepted.ExitCode == 0, accepted.Out + accepted.Error);
        Assert.Equal(["Shop/net10.0-windows.txt", "Shop/net10.0.txt"], Files(folder));

        // The check builds first, so it sees an edit that was never compiled.
        Write("Shop/Cart.cs", "public class Cart {\n#if !WINDOWS\npublic void Add() {}\n#endif\n}");
        var changed = Workspace.Run("api", "check", project, "--baseline", folder);

        Assert.Contains("breaking: Cart.Add\n  In Shop, for net10.0-windows.\n", changed.Out);
        Assert.Contains("Failed: 1 breaking change", changed.Out);

        File.Copy(Path.Combine(folder, "Shop", "net10.0.txt"), Path.Combine(folder, "Shop", "net8.0.txt"));
        var refused = Workspace.Run("api", "accept", solution, "--no-build");

        Assert.Contains("breaking: the framework net8.0", refused.Out);
        Assert.Equal(3, Files(folder).Count);
        Assert.Equal(0, Workspace.Run("api", "accept", solution, "--no-build", "--allow-breaking").ExitCode);
        Assert.Equal(2, Files(folder).Count);
    }

    [Fact]
    public void A_project_that_is_not_built_is_named() =>
        Expect.BadInput(
            Workspace.Run(
                "api",
                "check",
                Write("My; (shop) & $(more)/Shop.csproj", Project("<TargetFramework>net10.0</TargetFramework>")),
                "--no-build"
            ),
            "& $(more)"
        );

    [Fact]
    public void A_solution_is_transformed_where_it_has_workers()
    {
        var solution = Write(
            "All.slnx",
            """<Solution><Project Path="A/A.csproj" /><Project Path="B/B.csproj" /></Solution>"""
        );
        void Built(string name, string assembly)
        {
            Write($"{name}/{name}.csproj", Project("<TargetFramework>net10.0</TargetFramework>"));
            File.Copy(assembly, Write($"{name}/bin/Debug/net10.0/{name}.dll", ""), overwrite: true);
        }

        Built("A", _workspace.Compile("public class Plain;", "A"));
        Built("B", _workspace.Compile("public class Plain;", "B"));
        string[] arguments =
        [
            "api",
            "accept",
            solution,
            "--no-build",
            "--transformed",
            "--reference",
            AppContext.BaseDirectory,
        ];
        Expect.BadInput(Workspace.Run(arguments), "names no module");

        Built(
            "B",
            Sources.WithWorkers(
                """New("Property", c => c.AllFields.ToList().ForEach(f => f.CreateAccessors(PropertyAccess.ReadOnly)));"""
            )
        );
        var run = Workspace.Run(arguments);

        Assert.True(run.ExitCode == 0, run.Out + run.Error);
        Assert.Contains("unchecked: A names no module", run.Out);
        Assert.Contains("int Total { get; }", File.ReadAllText(_workspace.PathOf("api-baselines/B/net10.0.txt")));
    }

    [Fact]
    public void A_folder_is_no_input() =>
        Expect.BadInput(Workspace.Run("api", "check", _workspace.Root), "is a folder");

    private static string Project(string properties) =>
        $"""<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup>{properties}</PropertyGroup></Project>""";

    private static List<string> Files(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(folder, file).Replace('\\', '/'))
                .Order(StringComparer.Ordinal),
        ];

    private string Write(string name, string text)
    {
        var path = _workspace.PathOf(name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        return path;
    }
}
