using System.Globalization;
using System.Runtime.Loader;
using System.Text;

namespace Plastic.Tests.Shapes;

/// <summary>
/// Generates programs that pass fields by ref to helpers, which reach the same fields again through callbacks. Half of
/// the helpers are in a library that is not woven.
/// </summary>
public class RandomAddressTests
{
    private const int Helpers = 8;
    private const int Depth = 2;
    private const int Programs = 40;

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    [InlineData(3, false)]
    [InlineData(4, true)]
    public void A_woven_program_prints_what_the_unwoven_one_does(int seed, bool release)
    {
        var writer = new ProgramWriter(new Random(seed));
        var folder = Fixture.NewFolder();
        var library = Fixture.Compile(writer.HelperClass("Far", "Far"), "Library", release, folder: folder);
        var source = writer.HelperClass("Near", "Near", "Far") + writer.Subjects();
        var path = Fixture.Compile(source, release: release, folder: folder, references: library);
        var original = new AssemblyLoadContext("original");
        original.LoadFromAssemblyPath(library);
        var passThrough = new PassThrough(Mode.Conduits);

        var woven = passThrough.AddTo(PlasticManager.CreateBuilder().AddAssembly(path)).Verified().Assemblies[0];

        Assert.Empty(passThrough.Refused);
        Assert.Equal(Run(original.LoadFromAssemblyPath(path)), Run(woven));
        Assert.True(passThrough.Accesses > 1000);
    }

    private static string[] Run(System.Reflection.Assembly assembly) =>
        [.. Enumerable.Range(0, Programs).Select(number => assembly.CreateInstance($"P{number}").ToString())];

    private sealed class ProgramWriter(Random random)
    {
        /// <summary>A helper calls only helpers of lower numbers, so every program ends.</summary>
        public string HelperClass(string name, params string[] callable)
        {
            var text = new StringBuilder($"public static class {name} {{\n");
            for (var number = 0; number < Helpers; number++)
            {
                var body = Some(4, () => HelperStatement(number, callable));
                text.AppendLine(
                    CultureInfo.InvariantCulture,
                    $"public static void H{number}(ref int a, ref int b, List<int> log, Action back) {{ {body} }}"
                );
            }

            return text.AppendLine("}").ToString();
        }

        public string Subjects()
        {
            var text = new StringBuilder(
                "public struct Pair { public int X, Y; public void Mix(Action back) { X += 3; back(); Y += X; } }\n"
            );
            for (var number = 0; number < Programs; number++)
            {
                text.AppendLine(
                    CultureInfo.InvariantCulture,
                    $$"""
                    public class P{{number}} {
                        int _x = 1, _y = 2; Pair _p;
                        public override string ToString() {
                            var log = new List<int>();
                            {{Some(6, () => Statement(Depth))}}
                            return $"{_x} {_y} {_p.X} {_p.Y}: {string.Join(' ', log)}";
                        }
                    }
                    """
                );
            }

            return text.ToString();
        }

        private string HelperStatement(int number, string[] callable)
        {
            var one = Pick("a", "b");
            var other = Pick("a", "b");
            return random.Next(number == 0 ? 6 : 8) switch
            {
                0 => $"{one} = {random.Next(9)};",
                1 => $"{one} += {other} + 1;",
                2 => $"log.Add({one});",
                3 => $"if ({one} % 2 == 0) {other}++;",
                4 => "back();",
                5 => $"if ({one} % 7 == 3) throw new FormatException(); else back();",
                _ => $"{Pick(callable)}.H{random.Next(number)}(ref {one}, ref {other}, log, back);",
            };
        }

        private string Statement(int depth)
        {
            var one = Place();
            var other = Place();

            // In a lambda the instance is read from a closure, and one field passed twice is then refused.
            while (depth < Depth && one[..2] == other[..2])
            {
                other = Place();
            }

            var back = depth == 0 ? "" : Some(2, () => Statement(depth - 1));
            var call =
                $"{Pick("Near", "Far")}.H{random.Next(Helpers)}(ref {one}, ref {other}, log, () => {{ {back} }});";
            return random.Next(depth == 0 ? 3 : 8) switch
            {
                0 => $"{one} += {other} + {random.Next(9)};",
                1 => $"log.Add({one});",
                2 => $"int.TryParse(\"{random.Next(9)}\", out {one});",
                3 => $"_p.Mix(() => {{ {back} }});",
                4 =>
                    $"try {{ {call} }} catch (FormatException) when (({one} += 5) != int.MinValue) {{ log.Add({other}); }}",
                _ => $"try {{ {call} }} catch (FormatException) {{ log.Add(-1); }}",
            };
        }

        private string Place() => Pick("_x", "_y", "_p.X", "_p.Y");

        private string Pick(params string[] choices) => choices[random.Next(choices.Length)];

        private string Some(int most, Func<string> statement) =>
            string.Join(' ', Enumerable.Range(0, random.Next(1, most + 1)).Select(_ => statement()));
    }
}
