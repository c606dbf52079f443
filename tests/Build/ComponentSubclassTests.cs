using Plastic.Extensibility;

namespace Plastic.Build.Tests;

public class ComponentSubclassTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_subclass_in_another_assembly_finds_the_resources_in_their_field(bool isWoven)
    {
        const string Source = """
            [assembly: Plastic.PlasticModule(typeof(Setup))]
            namespace Parts { public class Child : Subject { public bool Check() => _componentResources.Component == this; } }
            """;
        var library = Built.Weave(Built.Source("", ""));
        var child = Fixture.Compile(Source, "Child", folder: Path.GetDirectoryName(library), references: library);
        var path = isWoven ? Built.Save(AssemblyWeaver.Weave(new WeaveRequest(child))) : child;

        dynamic instance = Built.Start(path, library).CreateInstance("Parts.Child");

        Assert.True(instance.Check());
    }
}
