using System.Reflection;
using System.Runtime.InteropServices;

namespace Plastic.Build.Tests.Harness;

internal static class Paths
{
    public static string DotnetRoot { get; } =
        Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));

    public static string Dotnet { get; } = Path.Combine(DotnetRoot, Executable("dotnet"));

    public static string WebSample => Recorded("WebSample");

    public static string PackageCache => Recorded("PackageCache");

    public static string Executable(string name) => OperatingSystem.IsWindows() ? name + ".exe" : name;

    /// <summary>Copies a folder without build output and hidden folders.</summary>
    public static void CopySources(string from, string to)
    {
        Directory.CreateDirectory(to);
        foreach (var file in new DirectoryInfo(from).GetFiles().Where(file => file.Name != ".git"))
        {
            file.CopyTo(Path.Combine(to, file.Name));
        }

        foreach (
            var folder in new DirectoryInfo(from)
                .GetDirectories()
                .Where(folder => folder.Name is not (['.', ..] or "bin" or "obj" or "artifacts" or "TestResults"))
        )
        {
            CopySources(folder.FullName, Path.Combine(to, folder.Name));
        }
    }

    private static string Recorded(string key) =>
        typeof(Paths).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(pair => pair.Key == key).Value;
}
