using System.Runtime.CompilerServices;
using Plastic.Model;
using Plastic.Reading;
using Plastic.Starting;

namespace Plastic.Building;

/// <summary>
/// Runs the woven assembly's start-up in a fresh context, so that a program that would die as it starts fails its
/// build instead. It stops before the project's own module initialisers.
/// </summary>
internal sealed class Rehearsal(AssemblyFile woven, IReadOnlyList<string> files, NearbyFiles nearby)
    : BuildContext(woven, files, nearby),
        IRehearsal
{
    private volatile IReadOnlyList<TransformationProblem> _problems = [];

    public AssemblyFile Woven { get; } = woven;

    public string AssemblyName => Woven.Name;

    /// <summary>The problems of the start-up.</summary>
    /// <param name="moduleFiles">The assemblies that have the modules, if the target does not name them.</param>
    /// <param name="patience">How long to wait before the start-up counts as deadlocked.</param>
    public IReadOnlyList<TransformationProblem> Run(List<AssemblyFile> moduleFiles, TimeSpan patience)
    {
        var thread = new Thread(() => Start(moduleFiles)) { IsBackground = true };
        thread.Start();
        if (thread.Join(patience))
        {
            return _problems;
        }

        return
        [
            new ProblemSite().Problem(
                Codes.ReachedTooEarly,
                "The woven assembly's start-up does not end. The runtime keeps other threads out of an assembly until it "
                    + "has started, so a module or worker in it cannot wait for its own code on another thread.",
                "Do that work on the calling thread, or move the module and workers to a project that is not woven."
            ),
        ];
    }

    private void Start(List<AssemblyFile> moduleFiles)
    {
        try
        {
            foreach (var file in moduleFiles)
            {
                LoadFile(file);
            }

            RuntimeHelpers.RunModuleConstructor(LoadFile(Woven).ManifestModule.ModuleHandle);
        }
        catch (TypeInitializationException e) when (e.InnerException is TransformationException failure)
        {
            _problems = failure.Problems;
        }
        catch (Exception)
        {
            // Start-up reports all its faults as above. This is the exception that ends a rehearsal that went well,
            // or the assembly cannot run on the build machine at all.
        }
    }
}
