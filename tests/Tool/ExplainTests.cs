using System.Runtime.Loader;
using System.Text.Json.Nodes;
using Plastic.Testing;

namespace Plastic.Tool.Tests;

public sealed class ExplainTests
{
    private readonly ShopFolder _shop = new();

    [Fact]
    public void Each_class_has_its_workers_fields_and_methods()
    {
        var run = Workspace.Run("explain", _shop.Components, "--module", _shop.Setup);

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.StartsWith("Shop.Components.ShopPage\n", run.Out);
        Assert.Contains(
            "Shop.Components.CartPage\n  Workers: Inject (new), Persist (old), Property (old), Log (new), Cached (old), OnEvent (old)\n",
            run.Out
        );
        Assert.Contains(
            "  Field _catalog\n    Inject (new): Claim: Inject\n    Inject (new): InjectFromInstanceContext\n",
            run.Out
        );
        Assert.Contains(
            """
              Method GetTotal()
                1. around, Log (new)
                2. before, Cached (old): if (_known) return _result;
                3. body: the method's own
                4. after, Cached (old): _known = true; _result = $_;

            """,
            run.Out
        );
    }

    [Fact]
    public void A_woven_assembly_is_explained_in_the_same_words_without_its_workers()
    {
        var folder = Fixture.NewFolder();
        Assert.Equal(0, Workspace.Run("weave", _shop.Components, "--module", _shop.Setup, "--output", folder).ExitCode);
        var woven = Path.Combine(folder, "Shop.Components.dll");

        Assert.Equal(
            Workspace.Run("explain", _shop.Components, "--module", _shop.Setup),
            Workspace.Run("explain", woven)
        );
        Assert.Contains(
            "GetDelivery()\n    {",
            Workspace.Run("explain", woven, "--class", "CheckoutPage", "--source").Out
        );
        Expect.BadInput(Workspace.Run("explain", woven, "--module", _shop.Setup), "is woven already");
    }

    [Fact]
    public void The_order_shown_is_the_order_in_which_the_woven_method_runs()
    {
        var library = Sources.WithWorkers(
            """
            string Mark(string id) => $"Trace.Steps.Add(\"{id}\");";
            void Around(string id) => New(id, c => c.Method("Add").AddAdvice(call => { Trace.Steps.Add(id); call.Proceed(); }));
            Old("E1", t => t.ExtendMethod(add, Mark("E1")));
            Old("P1", t => t.PrefixMethod(add, Mark("P1")));
            Around("A1");
            Old("E2", t => t.ExtendMethod(add, Mark("E2") + "throw new FormatException();"));
            Old("C", t => t.AddCatch(add, "System.FormatException", Mark("C") + "return 0;"));
            Old("P2", t => t.PrefixMethod(add, Mark("P2")));
            Around("A2");
            Old("E3", t => t.ExtendMethod(add, Mark("E3")));
            """
        );
        var folder = Fixture.NewFolder();
        Assert.Equal(0, Workspace.Run("weave", library, "--output", folder).ExitCode);
        var woven = new AssemblyLoadContext("woven").LoadFromStream(
            new MemoryStream(File.ReadAllBytes(Path.Combine(folder, "Fixture.dll")))
        );
        var calc = woven.GetType("App.Calc");
        calc.GetMethod("Add").Invoke(Activator.CreateInstance(calc), [1]);

        var shown = JsonNode
            .Parse(Workspace.Run("explain", library, "--format", "json").Out)["classes"][0]["methods"][0]["steps"]
            .AsArray();

        string[] order = ["A1", "A2", "P2", "P1", "body", "E1", "E2", "C", "E3"];
        Assert.Equal(order, (List<string>)woven.GetType("Trace").GetField("Steps").GetValue(null));
        Assert.Equal(order, shown.Select(step => (string)(step["worker"] ?? step["kind"])));
        Assert.Equal(
            ["new", "new", "old", "old", null, "old", "old", "old", "old"],
            shown.Select(step => (string)step["generation"])
        );
    }

    [Fact]
    public void A_moved_body_takes_its_inline_advice_along_and_a_replaced_one_drops_it()
    {
        var run = Workspace.Run(
            "explain",
            Sources.WithWorkers(
                """
                New("A", c => c.Method("Add").AddAdvice(call => call.Proceed()));
                Old("P", t => t.PrefixMethod(add, "$1++;"));
                Old("Move", t => t.ReplaceMethod(add, "Was", "return Was($1);"));
                Old("E", t => t.ExtendMethod(add, "$_++;"));
                New("Change", c => c.Method("Add").ChangeImplementation(code => code.ReturnDefaultValue()));
                """
            )
        );

        Assert.Equal(
            """
            App.Calc
              Workers: A (new), P (old), Move (old), E (old), Change (new)

              Method Add(int)
                1. around, A (new)
                2. body, Change (new)
                dropped: body, Move (old): return Was($1);
                dropped: after, E (old): $_++;

              Method Was(int), added by Move (old)
                1. before, P (old): $1++;
                2. body: the method's own

            """,
            run.Out
        );
    }

    [Fact]
    public void Source_shows_the_named_class_as_transformed()
    {
        var run = Workspace.Run(
            "explain",
            _shop.Components,
            "--module",
            _shop.Setup,
            "--class",
            "CheckoutPage",
            "--source"
        );

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains("public class CheckoutPage : CartPage", run.Out);
        Assert.Contains("_delivery = _deliveryInitial;", run.Out);
        Assert.DoesNotContain("Shop.Components.CartPage\n", run.Out);
        Assert.DoesNotContain("Unknown result type", run.Out);
    }

    [Fact]
    public void Nested_generic_and_untouched_classes_are_found_by_name()
    {
        var library = Sources.WithWorkers(
            """builder.AddTransformer("Text", c => { if (c.ClassName.EndsWith("Lid")) c.AddToString("a lid"); });"""
        );

        var nested = Workspace.Run("explain", library, "--class", "Lid", "--source").Out;

        Assert.StartsWith("App.Box<T>.Lid\n  Workers: Text (new)\n", nested);
        Assert.Contains("return \"a lid\";", nested);
        Assert.Equal("App.Box<T>\n  No worker changed it.\n", Workspace.Run("explain", library, "--class", "Box").Out);
        Expect.BadInput(Workspace.Run("explain", library, "--class", "alc"), "has no class 'alc'");
    }

    [Fact]
    public void A_workers_text_cannot_drive_the_terminal()
    {
        var run = Workspace.Run(
            "explain",
            Sources.WithWorkers("""Old("Odd\n\e[2J", t => t.PrefixMethod(add, "/* \e[2J */\n$1++;"));""")
        );

        Assert.Contains("before, Odd\\u000A\\u001B[2J (old):\n         /* \\u001B[2J */\n         $1++;\n", run.Out);
        Assert.DoesNotContain('\e', run.Out);
    }
}
