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

    [Fact]
    public void A_subclass_in_another_assembly_that_is_no_workers_component_shares_its_bases_context()
    {
        const string Source = """
            using Plastic;
            [assembly: PlasticModule(typeof(ChildSetup))]
            namespace Children { public class Child : Parts.Subject { public object Seen() => null; } }
            public class ChildSetup : IPlasticModule
            {
                public void Configure(PlasticManagerBuilder builder) =>
                    builder.AddNamespace("Children").AddTransformer(type => type.Method("Seen").AddAdvice(call =>
                        call.SetReturnValue<object>(call.InstanceContext.Get<IComponentResources>())));
            }
            """;
        var library = Built.Weave(Built.Source("", ""));
        var child = Fixture.Compile(Source, "Child", folder: Path.GetDirectoryName(library), references: library);
        var path = Built.Save(AssemblyWeaver.Weave(new WeaveRequest(child)));

        dynamic instance = Built.Start(path, library).CreateInstance("Children.Child");

        Assert.Same(instance.Seen(), ((Abstractions.IComponentInstance)instance).ComponentResources);
    }
}
