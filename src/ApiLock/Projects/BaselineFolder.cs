using Plastic.Tool.Api.Baselines;
using Plastic.Tool.Api.Packages;
using Plastic.Tool.Api.Reading;

namespace Plastic.Tool.Api.Projects;

/// <summary>The baselines of a project or a solution. Each is the file <c>Assembly/framework.txt</c>.</summary>
internal sealed class BaselineFolder(string folder, BaselineOptions options)
{
    /// <param name="libraries">What the projects build.</param>
    /// <param name="isEveryLibrary">
    /// Whether a baseline of any other assembly means that the assembly was dropped.
    /// </param>
    /// <param name="read">Reads a library's assembly.</param>
    public LockState Compare(
        IReadOnlyList<ProjectLibrary> libraries,
        bool isEveryLibrary,
        Func<string, ApiSurface> read
    )
    {
        var built = libraries.ToLookup(library => library.AssemblyName, library => library.Framework);
        var states = libraries.Select(library => Compare(library, read(library.Path))).ToList();
        var names =
            isEveryLibrary && Directory.Exists(folder)
                ? Directory.GetDirectories(folder).Select(path => Path.GetFileName(path))
                : built.Select(group => group.Key);
        foreach (var name in names)
        {
            foreach (
                var framework in RecordedFrameworks(name)
                    .Except(built[name])
                    .Where(framework => IsBaselineOf(name, framework))
            )
            {
                var lost = built.Contains(name)
                    ? PresenceChanges.LostFramework(framework)
                    : PresenceChanges.LostAssembly(name);
                var path = PathOf(name, framework);
                states.Add(new LockState(lost.In(name, framework, path), []) { Obsolete = [path] });
            }
        }

        return LockState.Combine(states);
    }

    private string PathOf(string name, string framework) => Path.Combine(folder, name, framework + ".txt");

    private List<string> RecordedFrameworks(string name)
    {
        var path = Path.Combine(folder, name);
        var files = Directory.Exists(path) ? Directory.GetFiles(path, "*.txt") : [];
        return [.. files.Select(file => Path.GetFileNameWithoutExtension(file)).Where(Frameworks.IsKnown)];
    }

    // Accepting deletes the file, so it must be the tool's own. One that is damaged stops the command.
    private bool IsBaselineOf(string name, string framework) =>
        BaselineFile.Read(PathOf(name, framework)).Api.AssemblyName == name;

    private LockState Compare(ProjectLibrary library, ApiSurface surface)
    {
        var name = library.AssemblyName;
        var path = PathOf(name, library.Framework);
        var state = LockState.Of(surface, path, options);
        List<ApiReport> reports = [state.Report.In(name, library.Framework, path)];
        if (!File.Exists(path))
        {
            var recorded = RecordedFrameworks(name);
            var added =
                recorded.Count == 0
                    ? PresenceChanges.NewAssembly(name)
                    : PresenceChanges.NewFramework(library.Framework);
            reports.Add(added.In(name, library.Framework));
            if (Frameworks.Nearest(library.Framework, recorded) is { } previous)
            {
                var inherited = LockState.Of(surface, PathOf(name, previous), options).Report;
                reports.Add(PresenceChanges.OnlyBreaks(inherited).In(name, library.Framework, PathOf(name, previous)));
            }
        }

        return state with
        {
            Report = ApiReport.Combine(reports),
            HasBaseline = state.HasBaseline || RecordedFrameworks(name).Count > 0,
        };
    }
}
