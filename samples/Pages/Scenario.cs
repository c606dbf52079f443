using System.Reflection;
using Pages.Host;

namespace Pages;

/// <summary>Renders some components.</summary>
public static class Scenario
{
    /// <summary>The markup of each, from the transformed assembly.</summary>
    public static IEnumerable<string> Run(Assembly components)
    {
        IRenderable Create(string name) => (IRenderable)components.CreateInstance("Pages.Components." + name)!;

        var element = Create("Element");
        yield return Renderer.Render(element, "No parameter is bound.");

        element.ComponentResources.Bind("shown", () => false);
        yield return Renderer.Render(element, "This is not shown.");

        var items = Create("Items");
        items.ComponentResources.Bind("tag", () => "li");
        items.ComponentResources.Bind("count", () => 2);
        yield return Renderer.Render(items, "Tea");
    }
}
