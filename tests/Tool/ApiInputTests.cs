using System.Text.Json.Nodes;
using Mono.Cecil;

namespace Plastic.Tool.Tests;

/// <summary>Baselines that were edited, and input that is too deep or that looks like a command.</summary>
public sealed class ApiInputTests : IDisposable
{
    private const string Source =
        """namespace Shop; public interface ICart { [System.Obsolete("Use Put.")] void Add(int sku); void Clear() {} }""";
    private const int Deep = 100_000;
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("    ", "\t")]
    [InlineData(" ", "\t")]
    [InlineData("    ", "  ")]
    [InlineData("    ", "")]
    [InlineData("\n", "\n\n")]
    [InlineData("\n", "\r\r\n")]
    [InlineData("// end\n", "// end")]
    [InlineData("// end\n", "// end\n\u001A")]
    [InlineData("void Clear();", "void Clear(); // reviewed")]
    public void An_editors_white_space_changes_nothing(string original, string edited)
    {
        var assembly = _workspace.Compile(Source);
        File.WriteAllText(_workspace.Baseline, _workspace.Record(assembly).Replace(original, edited));

        Assert.Equal(0, _workspace.Check(assembly).ExitCode);
        Assert.Contains(
            "Failed: 1 breaking change ",
            _workspace.Check(_workspace.Compile(Source.Replace("sku", "code"))).Out
        );
    }

    [Theory]
    [InlineData("// Copyright { Acme\n\n")]
    [InlineData("/*\n * Licensed under MIT.\n */\n")]
    [InlineData("# SPDX-License-Identifier: MIT\n")]
    [InlineData("#region Licence\n// MIT\n#endregion\n")]
    public void A_header_changes_nothing_and_is_kept(string header)
    {
        var assembly = _workspace.Compile(Source);
        File.WriteAllText(_workspace.Baseline, header + _workspace.Record(assembly));

        Assert.Equal(0, _workspace.Check(assembly).ExitCode);
        Assert.StartsWith(
            header + "namespace Shop",
            _workspace.Record(_workspace.Compile(Source + " public class More;"))
        );
        Assert.Contains("class More", File.ReadAllText(_workspace.Baseline));
    }

    [Theory]
    [InlineData("", "class C\n{\n", "", "}\n")]
    [InlineData("", "namespace N\n{\n", "", "}\n")]
    [InlineData("public class C : ", "A<", "int", ">")]
    [InlineData("public const int K = ", "(", "1", ")")]
    [InlineData("public const int K = ", "-", "1", "")]
    [InlineData("public const int K = ", "1 | ", "1", "")]
    [InlineData("public const string K = ", "$\"{", "1", "}\"")]
    [InlineData("public class C : A", ".A", "", "")]
    [InlineData("public int", "[]", " F;", "")]
    [InlineData("class C { }\n#if ", "(", "A", ")", "line 2")]
    public void A_baseline_that_is_nested_too_deeply_is_refused(
        string start,
        string open,
        string middle,
        string close,
        string cause = "nested more than 100 deep"
    )
    {
        var assembly = _workspace.Compile(Source);
        var nested = string.Concat(Enumerable.Repeat(open, Deep).Append(middle).Concat(Enumerable.Repeat(close, Deep)));
        File.WriteAllText(_workspace.Baseline, $"{start}{nested}\n{_workspace.Record(assembly)}");

        Expect.BadInput(_workspace.Check(assembly), cause);
    }

    [Fact]
    public void So_is_an_assembly()
    {
        var type = string.Concat(Enumerable.Repeat("C<", 110)) + "int" + new string('>', 110);

        Expect.BadInput(
            _workspace.Accept(_workspace.Compile($"public class C<T> {{ public {type}? F; }}")),
            "nested more than 100 deep"
        );
    }

    [Theory]
    [InlineData("public class C@<T> : C#<T[]> { «|public override void M() {}» }")]
    [InlineData("public class C@<T> : C#<C0<T>> { «|public void M#(T a) {}» }")]
    [InlineData("public class C@<T> : C#<T[]> { «public void M#() {}|» }")]
    public void So_is_a_chain_whose_type_arguments_grow_beyond_that(string level)
    {
        var shape = $"public class C0<T> {{ public virtual void M() {{}} }} … ⇒ {level}";
        ToolRun Diff(int levels) =>
            Workspace.Run(
                "api",
                "diff",
                _workspace.Compile(ApiShape.Source(shape, levels, "$1")),
                _workspace.Compile(ApiShape.Source(shape, levels, "$2"))
            );

        Assert.Equal(1, Diff(90).ExitCode);
        Expect.BadInput(Diff(110), "nested more than 100 deep");
    }

    [Fact]
    public void A_class_with_too_many_platform_attributes_is_refused()
    {
        const string Shape =
            "using System.Runtime.Versioning; … public class C { «|[UnsupportedOSPlatform(\"browser\")]» public void M() {} } "
            + "⇒ [UnsupportedOSPlatform(\"tvos#.0\")]";

        ToolRun Diff(int platforms) =>
            Workspace.Run(
                "api",
                "diff",
                _workspace.Compile(ApiShape.Source(Shape, platforms, "$1")),
                _workspace.Compile(ApiShape.Source(Shape, platforms, "$2"))
            );

        Assert.Equal(1, Diff(100).ExitCode);
        Expect.BadInput(Diff(101), "more than 100 platform attributes");
    }

    [Fact]
    public void A_class_with_too_many_generic_base_classes_is_refused()
    {
        ToolRun Diff(int levels)
        {
            var source = ApiShape.Source("public class C0<T> { } … ⇒ public class C@<T> : C#<T> { }", levels, "$1");
            var library = _workspace.Compile(source);
            return Workspace.Run("api", "diff", library, library);
        }

        Assert.Equal(0, Diff(500).ExitCode);
        Expect.BadInput(Diff(501), "C501`1 has more than 500 generic base classes");
    }

    [Theory]
    [InlineData("public const string K = \"a?b\";")]
    [InlineData("public void M(string text = \"?\") {}")]
    [InlineData("public int this[int index, string text = \"?\"] => 1;")]
    [InlineData("public delegate void D(string text = \"?\");")]
    public void An_unpaired_surrogate_differs_from_any_other_character(string member)
    {
        string[] escapes = [@"\uD800", @"\uD801", @"\uDC00", @"\uFFFD"];
        var assemblies = escapes
            .Select(escape => _workspace.Compile($"public class C {{ {member.Replace("?", escape)} }}"))
            .ToList();

        foreach (var recorded in assemblies)
        {
            _workspace.Record(recorded, "--allow-breaking");
            Assert.Equal(
                assemblies.Select(assembly => assembly == recorded ? 0 : 1),
                assemblies.Select(assembly => _workspace.Check(assembly, "--allow-additions").ExitCode)
            );
        }

        Assert.Contains(@"\ud801", Workspace.Run("api", "diff", assemblies[0], assemblies[1]).Out);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_baseline_that_replaced_its_surrogates_passes_until_accept_records_them(int format)
    {
        string Library(string escape) =>
            _workspace.Compile($$"""public static class C { public const string K = "{{escape}}"; }""");
        var assembly = Library(@"\uD800");
        File.WriteAllText(
            _workspace.Baseline,
            "public static class C\n{\n    public const string K = \"\uFFFD\";\n}\n\n"
                + $"// plastic api baseline, format {format}\n// assembly Sample\n// end\n"
        );

        Assert.Equal(0, _workspace.Check(assembly).ExitCode);
        Assert.Equal(1, _workspace.Check(Library("x")).ExitCode);
        Assert.Contains(@"\ud800", _workspace.Record(assembly));
        Assert.Equal(0, _workspace.Check(assembly).ExitCode);
        Assert.Equal(1, _workspace.Check(Library(@"\uD801")).ExitCode);
    }

    [Fact]
    public void Names_and_strings_stay_text()
    {
        _workspace.Record(_workspace.Compile("public class C;"));
        var path = _workspace.Compile(
            """public class C { public const string K = "##vso[task.complete]"; public int F; }"""
        );
        using (var assembly = AssemblyDefinition.ReadAssembly(new MemoryStream(File.ReadAllBytes(path))))
        {
            assembly.MainModule.GetType("C").Fields[1].Name = "F\e[2J\u009B\u202E";
            assembly.Name.Name = "Sample\e[2J##[error]";
            assembly.Write(path);
        }

        var text = _workspace.Check(path);
        var json = _workspace.Check(path, "--format", "json");

        Assert.Equal(1, text.ExitCode);
        Assert.DoesNotMatch("##(vso)?\\[|[\e\u009B\u202E]", text.Out + json.Out);
        Assert.Contains(JsonNode.Parse(json.Out)!["changes"]!.AsArray(), change =>
            $"{change!["after"]}".Contains("##vso[task.complete]")
        );
    }
}
