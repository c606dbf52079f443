using Plastic.Testing;

namespace Plastic.Tool.Tests;

/// <summary>The Shop sample's libraries in a folder of their own, with neither Plastic nor Roslyn beside them.</summary>
internal sealed class ShopFolder
{
    public ShopFolder()
    {
        foreach (var file in Directory.GetFiles(AppContext.BaseDirectory, "Shop.*"))
        {
            File.Copy(file, PathOf(Path.GetFileName(file)));
        }
    }

    public string Root { get; } = Fixture.NewFolder();

    public string Components => PathOf("Shop.Components.dll");

    public string Setup => PathOf("Shop.Setup.dll");

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>Compiles a module whose <c>Configure</c> has these statements.</summary>
    public string Module(string name, string statements) =>
        Fixture.Compile(
            $$"""
            using Plastic;
            using Shop.Setup;
            public class Module : IPlasticModule { public void Configure(PlasticManagerBuilder builder) { {{statements}} } }
            """,
            name,
            folder: Root,
            references: Setup
        );
}
