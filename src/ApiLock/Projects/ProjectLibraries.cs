using System.Globalization;
using System.Xml.Linq;
using Plastic.Tool.Api.Packages;

namespace Plastic.Tool.Api.Projects;

/// <summary>What one packable project builds for one framework.</summary>
internal sealed record ProjectLibrary(string AssemblyName, string Framework, string Path);

/// <summary>Asks MSBuild for the libraries of a project or a solution.</summary>
internal static class ProjectLibraries
{
    private const string TargetsFile = "ListLibraries.targets";

    public static bool IsProjectOrSolution(string path) =>
        IsProject(path) || ExtensionOf(path) is ".sln" or ".slnx" or ".slnf";

    /// <summary>
    /// Whether the file names every library that its baselines belong to. A solution filter does not.
    /// </summary>
    public static bool IsWholeSolution(string path) => ExtensionOf(path) is ".sln" or ".slnx";

    /// <exception cref="InputException">The build fails.</exception>
    public static void Build(string path, string? configuration)
    {
        string[] options = configuration is null ? [] : [$"-property:Configuration={Escape(configuration)}"];
        Dotnet.Run(path, "does not build", ["build", Path.GetFullPath(path), "--disable-build-servers", .. options]);
    }

    /// <summary>Lists every framework of every packable project, in one run of MSBuild.</summary>
    /// <exception cref="InputException">A project cannot be read, none is packable, or one is not built.</exception>
    public static List<ProjectLibrary> List(string path, string? configuration)
    {
        var folder = Directory.CreateTempSubdirectory("plastic-");
        try
        {
            var request = WriteRequest(path, configuration, folder.FullName);
            Dotnet.Run(path, "cannot be read", "msbuild", request, "-nodeReuse:false", "-verbosity:quiet");
            var libraries = folder
                .GetFiles("*.txt")
                .Select(file => File.ReadAllLines(file.FullName))
                .Select(lines => new ProjectLibrary(lines[0], Frameworks.Normalize(lines[1]), lines[2]))
                .Distinct()
                .OrderBy(library => library.AssemblyName, StringComparer.Ordinal)
                .ThenBy(library => library.Framework, StringComparer.Ordinal)
                .ToList();
            Check(path, libraries);
            return libraries;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string ExtensionOf(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static bool IsProject(string path) => ExtensionOf(path) is ".csproj" or ".vbproj" or ".fsproj";

    private static void Check(string path, List<ProjectLibrary> libraries)
    {
        if (libraries.Count == 0)
        {
            throw new InputException($"'{path}' has no packable project. Set IsPackable, or name the compiled .dll.");
        }

        if (libraries.Find(library => !File.Exists(library.Path)) is { } unbuilt)
        {
            throw new InputException(
                $"'{unbuilt.Path}' is not built. Leave out --no-build, or name the build with --configuration."
            );
        }

        var clash = libraries
            .GroupBy(library => (library.AssemblyName, library.Framework))
            .FirstOrDefault(same => same.Count() > 1);
        if (clash is not null)
        {
            throw new InputException(
                $"Two projects of '{path}' build {clash.Key.AssemblyName} for {clash.Key.Framework}. Name each "
                    + "project, with a --baseline folder of its own."
            );
        }
    }

    private static IEnumerable<string> ProjectsOf(string path)
    {
        var full = Path.GetFullPath(path);
        if (IsProject(path))
        {
            return [full];
        }

        var lines = Dotnet.Run(path, "cannot be read", "sln", full, "list").Split('\n', StringSplitOptions.TrimEntries);
        return lines.Where(IsProject).Select(line => Path.GetFullPath(line, Path.GetDirectoryName(full)!));
    }

    // Writes a project that adds our target to each of the user's, and runs it there.
    private static string WriteRequest(string path, string? configuration, string folder)
    {
        var targets = Path.Combine(folder, TargetsFile);
        using (var file = File.Create(targets))
        {
            typeof(ProjectLibraries).Assembly.GetManifestResourceStream(TargetsFile)!.CopyTo(file);
        }

        var properties = new Dictionary<string, string?>
        {
            ["CustomAfterMicrosoftCommonTargets"] = targets,
            ["CustomAfterMicrosoftCommonCrossTargetingTargets"] = targets,
            ["PlasticListFolder"] = folder + Path.DirectorySeparatorChar,
            ["Configuration"] = configuration,
            ["SolutionDir"] = IsProject(path)
                ? null
                : Path.GetDirectoryName(Path.GetFullPath(path)) + Path.DirectorySeparatorChar,
        };
        var settings = properties
            .Where(pair => pair.Value is not null)
            .Select(pair => $"{pair.Key}={Escape(pair.Value!)}");
        var call = new XElement(
            "MSBuild",
            new XAttribute("Projects", string.Join(';', ProjectsOf(path).Select(Escape))),
            new XAttribute("Targets", "PlasticListLibraries"),
            new XAttribute("Properties", string.Join(';', settings))
        );
        var request = Path.Combine(folder, "request.proj");
        new XElement("Project", new XElement("Target", new XAttribute("Name", "List"), call)).Save(request);
        return request;
    }

    // MSBuild gives these characters a meaning, unless they are written as codes.
    private static string Escape(string text)
    {
        static string Code(char character) => "%" + ((int)character).ToString("X2", CultureInfo.InvariantCulture);

        return string.Concat(
            text.Select(character => "%$@;,'\"?*()".Contains(character) ? Code(character) : character.ToString())
        );
    }
}
