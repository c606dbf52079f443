using System.Reflection;
using Mono.Cecil;
using Plastic.Tool.Cli;

namespace Plastic.Tool.Weaving;

/// <summary>Explains a failure whose cause is that the tool runs on an older .NET than its input needs.</summary>
internal static class RuntimeNeed
{
    /// <summary>The cause and the remedy, or null if the failure has another cause.</summary>
    public static string? Explain(TransformationException failure, IEnumerable<string> files)
    {
        if (!failure.Problems.Any(IsFailureToLoad))
        {
            return null;
        }

        var (file, needed) = files.Select(path => (Path: path, Major: CompiledFor(path))).MaxBy(input => input.Major);
        var running = Environment.Version.Major;
        if (needed <= running)
        {
            return null;
        }

        return $"'{file}' is compiled for .NET {needed}, and the tool is running on .NET {running}, "
            + $"which cannot load it. Install the .NET {needed} runtime; the tool uses the newest one that it finds.";
    }

    private static bool IsFailureToLoad(TransformationProblem problem) =>
        problem.Code == Problems.MissingDependency
        || problem.Exception
            is FileNotFoundException
                or FileLoadException
                or TypeLoadException
                or ReflectionTypeLoadException;

    /// <summary>The major version of .NET that an assembly is compiled for; 0 if it does not say.</summary>
    private static int CompiledFor(string path)
    {
        try
        {
            using var module = ModuleDefinition.ReadModule(path);
            var runtime = module.AssemblyReferences.FirstOrDefault(reference => reference.Name == "System.Runtime");
            return runtime?.Version.Major ?? 0;
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // The failure that is being explained says what is wrong with a file that cannot be read.
            return 0;
        }
    }
}
