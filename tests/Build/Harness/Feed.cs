using System.Security.Cryptography;

namespace Plastic.Build.Tests.Harness;

/// <summary>The packages, packed once in a run from a copy of the checkout, and users' projects that install them.</summary>
internal static class Feed
{
    private static readonly string Root = Fixture.NewFolder();

    private static readonly Lazy<string[]> Packing = new(() =>
    {
        Paths.CopySources(Repository.Root, Clone);
        return new Command(
            Paths.Dotnet,
            Clone,
            ["pack", "Bridge.sln", "-o", Folder, $"-p:Version={Version}", "-p:RunAnalyzers=false"]
        ).Succeeds();
    });

    public static string Version { get; } = $"1.0.0-test{Guid.NewGuid().ToString("N")[..8]}";

    public static string Clone => Path.Combine(Root, "a clone");

    public static string Folder => Path.Combine(Root, "feed");

    /// <summary>Packs, unless that has been done, and returns what packing printed.</summary>
    public static string[] Pack() => Packing.Value;

    /// <summary>A fresh copy of the Projects folder, outside the checkout, with a new signing key.</summary>
    public static string NewProjects()
    {
        Pack();
        var folder = Path.Combine(Fixture.NewFolder(), "my projects");
        Paths.CopySources(Path.Combine(Repository.Root, "tests", "Build", "Projects"), folder);
        using var rsa = new RSACryptoServiceProvider(2048);
        var key = rsa.ExportCspBlob(includePrivateParameters: true);

        // A strong-name key is for signing (CALG_RSA_SIGN), and this one was exported for key exchange.
        key[5] = 0x24;
        File.WriteAllBytes(Path.Combine(folder, "test key.snk"), key);
        return folder;
    }

    /// <summary>Runs the SDK with the feed as a source. The machine's package cache is read, and never written.</summary>
    public static Command Dotnet(string folder, params string[] arguments) =>
        new(
            Paths.Dotnet,
            folder,
            arguments,
            new()
            {
                ["PlasticVersion"] = Version,
                ["RestoreAdditionalProjectSources"] = Folder,
                ["RestoreAdditionalProjectFallbackFolders"] = Paths.PackageCache,
                ["RestorePackagesPath"] = Path.Combine(Root, "packages"),
            }
        );

    public static void Edit(string path, string from, string to)
    {
        var text = File.ReadAllText(path);
        Assert.Contains(from, text);
        File.WriteAllText(path, text.Replace(from, to, StringComparison.Ordinal));
    }
}
