using System.Reflection;
using System.Reflection.PortableExecutable;
using System.Text;

namespace Plastic.Build.Tests;

/// <summary>Projects/App, which subclasses a class of Projects/Library. Both are woven by the module in Projects/Workers.</summary>
public class SolutionTests
{
    private static readonly Guid SourceLink = new("CC110556-A091-4D38-9FEC-25AB9A351A6A");

    private static readonly Lazy<string> Projects = new(() =>
    {
        var projects = Feed.NewProjects();
        Feed.Dotnet(projects, "build", "App", "-warnaserror").Succeeds();
        return projects;
    });

    [Fact]
    public void A_second_project_sees_introduced_members_and_subclasses_and_is_woven() =>
        Assert.Equal(
            ["[savings [account injected]]", "injected", "first"],
            Command.Run(Output(Projects.Value, "App.dll"))[..3]
        );

    [Fact]
    public void Separate_and_embedded_symbols_give_the_lines_of_a_trace() =>
        Assert.Equal("Account.cs:11 < Savings.cs:7", Command.Run(Output(Projects.Value, "App.dll"))[3]);

    [Fact]
    public void Source_link_survives_in_symbols_that_match_the_assembly()
    {
        var path = Output(Projects.Value, "Library.dll");
        using var image = new PEReader(File.OpenRead(path));
        Assert.True(image.TryOpenAssociatedPortablePdb(path, File.OpenRead, out var provider, out _));
        using var symbols = provider;
        var reader = symbols.GetMetadataReader();

        var links = reader
            .CustomDebugInformation.Select(reader.GetCustomDebugInformation)
            .Single(found => reader.GetGuid(found.Kind) == SourceLink);
        Assert.Equal(
            File.ReadAllText(Path.Combine(Projects.Value, "Library", "links.json")),
            Encoding.UTF8.GetString(reader.GetBlobBytes(links.Value))
        );
        Assert.Contains(
            "/_/Library/Account.cs",
            reader.Documents.Select(document => reader.GetString(reader.GetDocument(document).Name))
        );
        Assert.Superset(
            new HashSet<DebugDirectoryEntryType>
            {
                DebugDirectoryEntryType.PdbChecksum,
                DebugDirectoryEntryType.Reproducible,
            },
            image.ReadDebugDirectory().Select(entry => entry.Type).ToHashSet()
        );
    }

    [Fact]
    public void A_strong_name_is_signed_again_and_public_signing_keeps_its_key()
    {
        var (library, app, key) = (
            Output(Projects.Value, "Library.dll"),
            Output(Projects.Value, "App.dll"),
            Path.Combine(Projects.Value, "test key.snk")
        );
        using var image = new PEReader(File.OpenRead(app));

        Assert.True(StrongName.IsSignedWith(library, key));
        Assert.False(StrongName.IsSignedWith(app, key));
        Assert.True(image.PEHeaders.CorHeader.Flags.HasFlag(CorFlags.StrongNameSigned));
        Assert.NotEmpty(AssemblyName.GetAssemblyName(app).GetPublicKeyToken());
        Assert.Equal(
            AssemblyName.GetAssemblyName(library).GetPublicKeyToken(),
            AssemblyName.GetAssemblyName(app).GetPublicKeyToken()
        );
    }

    [Fact]
    public void Another_folder_gives_the_same_bytes_until_a_referenced_worker_changes()
    {
        var other = Path.Combine(Fixture.NewFolder(), "it's $HOME & more");
        Paths.CopySources(Projects.Value, other);

        Feed.Dotnet(other, "build", "App", "-warnaserror").Succeeds();
        Assert.All(["Library.dll", "Library.pdb"], file =>
            Assert.Equal(File.ReadAllBytes(Output(Projects.Value, file)), File.ReadAllBytes(Output(other, file)))
        );

        // Only a method body changes, which gives the compiler no reason to run for the projects that reference it.
        Feed.Edit(Path.Combine(other, "Workers", "Setup.cs"), "== \"Describe\"", "== \"Other\"");
        Feed.Dotnet(other, "build", "App", "-warnaserror", "--no-restore").Succeeds();
        Assert.Equal("savings account injected", Command.Run(Output(other, "App.dll"))[0]);
    }

    private static string Output(string projects, string file) =>
        Path.Combine(projects, "App", "bin", "Debug", "net10.0", file);
}
