namespace Plastic.Build.Tests;

/// <summary>Projects/Hello beside other packages and build steps.</summary>
public class OtherPackageTests
{
    private const string FodyPackage =
        """<PackageReference Include="PropertyChanged.Fody" Version="4.1.0" PrivateAssets="all" />""";
    private const string SqlitePackage = """<PackageReference Include="Microsoft.Data.Sqlite" Version="10.0.12" />""";

    private const string Database = """
        public class Database
        {
            public override string ToString()
            {
                using var connection = new Microsoft.Data.Sqlite.SqliteConnection("Data Source=:memory:");
                connection.Open();
                var command = connection.CreateCommand();
                command.CommandText = "select 'Hello.' || 'Parts'";
                return (string)command.ExecuteScalar()!;
            }
        }
        """;

    private readonly string _project = Path.Combine(Feed.NewProjects(), "Hello");

    [Theory]
    [InlineData("<ItemGroup>", "<ItemGroup>" + FodyPackage)]
    [InlineData("</ItemGroup>", FodyPackage + "</ItemGroup>")]
    public void Fody_and_Plastic_each_apply_once_in_every_build(string from, string to)
    {
        Edit("Hello.csproj", from, to);
        Add("FodyWeavers.xml", "<Weavers><PropertyChanged /></Weavers>");
        Add(
            "Model.cs",
            """
            namespace Hello.Parts;
            public class Model : System.ComponentModel.INotifyPropertyChanged
            {
                public event System.ComponentModel.PropertyChangedEventHandler? PropertyChanged;
                public string Name { get; set; } = "";
                [Loud] public string Rename() => Name = "first";
            }
            """
        );
        Add(
            "Program.cs",
            """
            [assembly: Plastic.PlasticModule(typeof(Hello.Setup))]
            var model = new Hello.Parts.Model();
            model.PropertyChanged += (_, change) => Console.WriteLine(change.PropertyName);
            Console.WriteLine(model.Rename());
            """
        );

        for (var build = 0; build < 5; build++)
        {
            Assert.Equal(["Name", "new(old(first))"], BuildAndRun());
        }

        Edit("Model.cs", "first", "second");
        Assert.Equal(["Name", "new(old(second))"], BuildAndRun());
    }

    [Fact]
    public void Workers_get_the_projects_version_of_a_package_that_the_weaver_has_too()
    {
        Edit(
            "Hello.csproj",
            "</ItemGroup>",
            """<PackageReference Include="Microsoft.Extensions.Logging.Abstractions" Version="11.0.0" /></ItemGroup>"""
        );
        Edit(
            "Setup.cs",
            """.AddNamespace("Hello.Parts")""",
            """
            .UseLoggerFactory(Microsoft.Extensions.Logging.Abstractions.NullLoggerFactory.Instance)
            .AddNamespace(typeof(Microsoft.Extensions.Logging.ILogger).Assembly.GetName().Version!.Major == 11 ? "Hello.Parts" : "None")
            """
        );

        Assert.Equal("new(old(hello world))", BuildAndRun()[0]);
    }

    [Fact]
    public void A_module_may_use_a_package_with_native_files()
    {
        Edit("Hello.csproj", "</ItemGroup>", SqlitePackage + "</ItemGroup>");
        Add("Database.cs", Database);
        Edit("Setup.cs", "\"Hello.Parts\"", "new Database().ToString()");

        Assert.Equal("new(old(hello world))", BuildAndRun()[0]);
    }

    [Fact]
    public void A_plug_in_that_is_woven_as_it_loads_may_use_a_package_with_native_files()
    {
        var plugIn = Directory.CreateDirectory(Path.Combine(_project, "..", "PlugIn")).FullName;
        File.WriteAllText(Path.Combine(plugIn, "Database.cs"), Database);
        File.WriteAllText(
            Path.Combine(plugIn, "PlugIn.csproj"),
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><EnableDynamicLoading>true</EnableDynamicLoading></PropertyGroup>
              <ItemGroup>{SqlitePackage}</ItemGroup>
            </Project>
            """
        );
        Feed.Dotnet(plugIn, "build", "-o", "out").Succeeds();
        Edit("Hello.csproj", "Plastic.Bridge.Runtime", "Plastic.Bridge");
        Add(
            "Program.cs",
            """
            using Plastic;
            [assembly: PlasticModule(typeof(Hello.Setup))]
            var manager = PlasticManager.CreateBuilder()
                .AddAssembly("../../../../PlugIn/out/PlugIn.dll")
                .AddTransformer(type => type.Methods[0].AddAdvice(call => call.Proceed().SetReturnValue($"[{call.ReturnValue}]")))
                .Create();
            Console.WriteLine(manager.GetClassInstantiator<object>("Database").NewInstance());
            """
        );

        Assert.Equal(["[Hello.Parts]"], BuildAndRun());
    }

    private void Add(string file, string text) => File.WriteAllText(Path.Combine(_project, file), text);

    private void Edit(string file, string from, string to) => Feed.Edit(Path.Combine(_project, file), from, to);

    private string[] BuildAndRun()
    {
        Feed.Dotnet(_project, "build").Succeeds();
        return Command.Run(Path.Combine(_project, "bin", "Debug", "net10.0", "Hello.dll"));
    }
}
