using System.Reflection;

namespace Plastic.Tests.Assemblies;

public class BadInputTests
{
    private const string Source =
        "public class Subject {\n int _count;\n public int Count() => _count; }\npublic class Other;";

    [Theory]
    [InlineData("missing", "PLA001", "it does not exist")]
    [InlineData("folder", "PLA001", "it is a folder")]
    [InlineData("text", "PLA002", "it is not a .NET assembly")]
    [InlineData("empty", "PLA002", "it is not a .NET assembly")]
    [InlineData("native", "PLA002", "not a .NET assembly")]
    [InlineData("truncated", "PLA002", "it is truncated")]
    [InlineData("reference", "PLA002", "it is a reference assembly")]
    [InlineData("dependency", "PLA003", "missing dependency: 'Gone'")]
    public void A_file_that_cannot_be_transformed_is_named_with_the_cause(string kind, string code, string cause)
    {
        var path = Path.Combine(Fixture.NewFolder(), "Input.dll");
        var whole = File.ReadAllBytes(Fixture.Of(Source));
        Action make = kind switch
        {
            "folder" => () => Directory.CreateDirectory(path),
            "text" => () => File.WriteAllText(path, "Not an assembly, but long enough to have been the header of one."),
            "empty" => () => File.WriteAllText(path, ""),
            "native" => () => File.Copy(Environment.ProcessPath, path),
            "truncated" => () => File.WriteAllBytes(path, whole[..^600]),
            "reference" => () =>
                File.Copy(
                    Fixture.Of("[assembly: System.Runtime.CompilerServices.ReferenceAssembly] public class A;"),
                    path
                ),
            "dependency" => () =>
                File.Copy(
                    Fixture.Compile("public class A : B;", references: Fixture.Compile("public class B;", "Gone")),
                    path
                ),
            _ => () => File.Delete(path),
        };
        make();

        var problem = Assert.Single(
            Assert.Throws<TransformationException>(PlasticManager.CreateBuilder().AddAssembly(path).Create).Problems
        );

        Assert.Equal(code, problem.Code);
        Assert.Contains(cause, problem.Cause);
        Assert.Contains(path, problem.Cause);
    }

    [Fact]
    public void Every_problem_arrives_in_one_exception_and_the_input_is_untouched()
    {
        var path = Fixture.Compile(Source);
        var before = File.ReadAllBytes(path);
        var thrown = new FormatException("boom");
        var builder = PlasticManager
            .CreateBuilder()
            .AddAssembly(path)
            .Old("First", "Subject", old => old.ClaimField("_count", "one"))
            .AddWorker("Second", (subject, _, _) =>
                _ = subject.ClassName == "Other" ? throw thrown : subject.Field("_count").Claim("two")
            )
            .Old("Third", "Subject", old => old.ExtendMethod(Woven.Signature("public int Count()"), "return nowhere;"));

        var error = Assert.Throws<TransformationException>(builder.Create);

        Assert.Equal(
            [
                "PLA007 Second Other  ",
                "PLA010 Second Subject _count Fixture.cs:3",
                "PLA018 Third Subject Count() Fixture.cs:3",
            ],
            error.Problems.Select(problem =>
                $"{problem.Code} {problem.Worker} {problem.ClassName} {problem.Member} {problem.Location}"
            )
        );
        Assert.All(error.Problems, problem => Assert.Contains(problem.Remedy, error.Message));
        Assert.Same(thrown, error.InnerException);
        Assert.Equal(before, File.ReadAllBytes(path));
        File.Open(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None).Dispose();
    }

    [Fact]
    public void Damaged_symbols_are_a_warning()
    {
        var path = Fixture.Compile(Source);
        File.WriteAllText(Path.ChangeExtension(path, ".pdb"), "damaged");

        var manager = PlasticManager
            .CreateBuilder()
            .AddAssembly(path)
            .For("Subject", subject => subject.Field("_count").Inject(2))
            .Verified();

        Assert.Equal(("PLA103", 2), (Assert.Single(manager.Warnings).Code, (int)manager.New("Subject").Count()));
    }

    [Fact]
    public void A_class_with_a_fixed_layout_takes_advice_but_no_state()
    {
        const string Layout =
            "[System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Sequential)] public class Subject { int _a = 1; public int A() => _a; }";
        object subject = Woven.Subject(Layout, plasticClass =>
        {
            plasticClass
                .Method("A")
                .AddAdvice(call => call.SetReturnValue(call.InstanceContext.InstanceType.Name.Length));
            Assert.Contains("[StructLayout]", plasticClass.Field("_a").CannotInterceptReason);
            Assert.Contains(
                "[StructLayout]",
                Assert.Throws<InvalidOperationException>(() => plasticClass.IntroduceField("int", "b")).Message
            );
        });

        Assert.Equal((4, 7), (System.Runtime.InteropServices.Marshal.SizeOf(subject), (int)((dynamic)subject).A()));
    }

    [Fact]
    public void Each_code_is_documented()
    {
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "errors.md"));

        Assert.All(
            typeof(PlasticManager)
                .Assembly.GetType("Plastic.Model.Codes")
                .GetFields(BindingFlags.Public | BindingFlags.Static),
            code => Assert.Contains($"| {code.GetValue(null)} |", page)
        );
    }
}
