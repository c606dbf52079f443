namespace Plastic.Build;

/// <summary>The file that Plastic.Build.targets writes: one <c>name=value</c> on each line.</summary>
internal sealed class Request(string path)
{
    private readonly ILookup<string, string> _values = File.ReadLines(path)
        .Select(line => line.Split('=', 2))
        .ToLookup(pair => pair[0], pair => pair[^1]);

    /// <summary>The compiler's output, which the woven assembly replaces.</summary>
    public string Assembly => _values["assembly"].Single();

    public bool HasSymbols => _values["symbols"].Any();

    public string[] References => [.. _values["reference"]];

    /// <summary>The assemblies that MSBuild has chosen for the project's output.</summary>
    public string[] RuntimeFiles => [.. _values["runtime"]];

    /// <summary>The project's <c>project.assets.json</c>.</summary>
    public string? AssetsFile => _values["assets"].FirstOrDefault();

    /// <summary>The names that the assets file may have for the project's framework.</summary>
    public string[] FrameworkNames => [.. _values["framework"]];

    public string? KeyFile => _values["key"].FirstOrDefault();

    public string PathMap => _values["pathmap"].FirstOrDefault() ?? "";
}
