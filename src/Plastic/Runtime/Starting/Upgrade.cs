using Plastic.Embedding;
using Plastic.Planning;

namespace Plastic.Starting;

/// <summary>Compares the workers and the Plastic that run now with those that wove the assembly.</summary>
internal sealed class Upgrade(BuildRecord record, BuilderSettings settings, TypeSearch search)
{
    private bool? _hasHappened;

    public string WovenAssembly { get; } = search.Woven.GetName().Name!;

    /// <summary>Whether any code that decides the workers' calls is another build. Format 1 is always older.</summary>
    public bool HasHappened =>
        _hasHappened ??=
            record.Builds is not { } builds || HasNewPlastic(builds) || builds.Assemblies.Exists(HasChanged);

    /// <summary>Plastic's own versions, as a sentence; empty if it is the same.</summary>
    public string DescribePlastic()
    {
        if (record.Builds is not { } builds || !HasNewPlastic(builds))
        {
            return "";
        }

        var then = AssemblyBuild.WithoutCommit(builds.PlasticVersion);
        var now = AssemblyBuild.WithoutCommit(AssemblyBuild.PlasticVersion);
        return $"Plastic was {then} in the build, and is {NameOtherBuild(then, now)} now.";
    }

    /// <summary>
    /// A worker's assembly and its versions: <c>'Audit', which was 1.0.0 in the build and is 1.1.0 now</c>.
    /// </summary>
    public string DescribeAssemblyOf(string worker)
    {
        var name = AssemblyOf(worker);
        var then = record.Builds?.Assemblies.Find(build => build.Name == name);
        var versionThen = then?.Version ?? ReferencedVersion(name);
        var versionNow = search.Load(name) is { } running ? AssemblyBuild.Of(running).Version : "missing";
        if (then is not null && HasChanged(then))
        {
            versionNow = NameOtherBuild(versionThen, versionNow);
        }

        return $"'{name}', which was {versionThen} in the build and is {versionNow} now";
    }

    private static bool HasNewPlastic(RecordedBuilds builds) => builds.PlasticVersion != AssemblyBuild.PlasticVersion;

    private static string NameOtherBuild(string then, string now) => then == now ? $"another build of {now}" : now;

    private bool HasChanged(AssemblyBuild build)
    {
        // Weaving has changed the woven assembly's hashes, but the workers in it are the same.
        if (build.Name == WovenAssembly)
        {
            return false;
        }

        return search.Load(build.Name) is not { } running || !build.IsSameAs(AssemblyBuild.Of(running));
    }

    private string AssemblyOf(string worker) =>
        record.Builds?.WorkerAssemblies.GetValueOrDefault(worker)
        ?? settings.Participants.Find(participant => participant.Id == worker)?.Assembly.GetName().Name
        ?? record.Modules[0].Assembly!;

    /// <summary>All that is known of an assembly that the record does not list.</summary>
    private string ReferencedVersion(string name)
    {
        var reference = Array.Find(TypeSearch.ReferencesOf(search.Woven), found => found.Name == name);
        return reference?.Version is { } version ? $"assembly version {version}" : "not recorded";
    }
}
