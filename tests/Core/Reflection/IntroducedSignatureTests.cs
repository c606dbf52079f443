using System.Reflection;
using System.Text.RegularExpressions;

namespace Plastic.Tests.Reflection;

/// <summary>An introduced override must look to reflection like the one that C# would write.</summary>
public class IntroducedSignatureTests
{
    private const string Signatures = """
        M0(int a = 20, long b = -1, char c = 'x', bool d = true, double e = 1.5, string f = "text", object? g = null)
        M1(decimal a = 1.25m, DayOfWeek b = DayOfWeek.Friday, DayOfWeek? c = DayOfWeek.Monday, CancellationToken d = default, nint e = 3)
        M2([Optional, DateTimeConstant(630000000000000000)] DateTime a, string half = "\uD800")
        M3(string? a, string b, List<string?> c, Dictionary<string, int?[]?>? d, (string? One, int Two) e)
        M4([CallerMemberName] string a = "", [CallerLineNumber] int b = 0, [CallerArgumentExpression("a")] string? c = null)
        M5(int a, params string?[] b)
        M6(params List<int> a)
        M7(T a, T? b, List<T> c, [NotNullWhen(true)] out string? d)
        M8(dynamic a, ref readonly int b, scoped Span<int> c)
        """;

    private const string Usings = """
        #nullable enable
        using System.Diagnostics.CodeAnalysis; using System.Runtime.CompilerServices; using System.Runtime.InteropServices;

        """;

    private static readonly string[] Lines = Signatures.Split('\n');

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_override_has_what_the_compiler_would_give_it(bool inOtherAssembly)
    {
        var folder = Fixture.NewFolder();
        var parent = $"public abstract class Parent<T> {{ {Members("public abstract bool {0};", "T")} }}";
        const string Argument = "List<string?>";
        var children = $$"""
            public abstract class Subject : Parent<{{Argument}}> { public string A(string s) => s; public string B(string s) => s; }
            public abstract class ByHand : Parent<{{Argument}}> { {{Members(
                "public abstract override bool {0};",
                Argument
            )}} }
            """;
        string[] references = inOtherAssembly ? [Fixture.Compile(Usings + parent, "Library", folder: folder)] : [];
        var path = Fixture.Compile(
            Usings + (inOtherAssembly ? "" : parent) + children,
            folder: folder,
            references: references
        );
        var descriptions = new List<MethodDescription>();

        var assembly = PlasticManager
            .CreateBuilder()
            .AddAssembly(path)
            .For("ByHand", type => descriptions.AddRange(type.Methods.Select(method => method.Description)))
            .For("Subject", type => descriptions.ForEach(description => type.IntroduceMethod(description)))
            .Verified()
            .Assemblies[0];

        Assert.Equal(Describe(assembly.GetType("ByHand")), Describe(assembly.GetType("Subject")));
    }

    [Fact]
    public void A_proxy_has_the_details_of_its_interface()
    {
        using var manager = PlasticManager.CreateBuilder().Create();

        var proxy = manager.CreateProxy<IPaged>(_ => { }).NewInstance();

        Assert.Equal(Describe(typeof(IPaged)), Describe(proxy.GetType()));
    }

    private static string Members(string format, string argument) =>
        string.Concat(Lines.Select(line => format.Replace("{0}", Regex.Replace(line, @"\bT\b", argument))));

    private static string[] Describe(Type type) =>
        [
            .. type.GetMethods(Woven.Declared)
                .Where(method => method.Name[0] == 'M')
                .OrderBy(method => method.Name)
                .SelectMany(method => method.GetParameters().Append(method.ReturnParameter))
                .Select(Describe),
        ];

    private static string Describe(ParameterInfo parameter)
    {
        var attributes = parameter
            .CustomAttributes.Where(attribute => attribute.AttributeType.Name != "NullableAttribute")
            .Select(attribute => attribute.ToString())
            .Order();
        var value = parameter.DefaultValue is string text
            ? string.Join('.', text.Select(unit => (int)unit))
            : parameter.DefaultValue;
        var nullability = Describe(new NullabilityInfoContext().Create(parameter));
        return $"{parameter.Member.Name} {parameter.Name} = {value} {nullability} {string.Join(' ', attributes)}";
    }

    private static string Describe(NullabilityInfo info) =>
        $"{info.ReadState}<{string.Join(',', info.GenericTypeArguments.Append(info.ElementType).OfType<NullabilityInfo>().Select(Describe))}>";

#nullable enable
    public interface IPaged
    {
        string? More(string? text, int size = 20, decimal rate = 0.5m, params string[] tags);
    }
#nullable restore
}
