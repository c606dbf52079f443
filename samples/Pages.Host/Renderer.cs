using System.Text;

namespace Pages.Host;

/// <summary>Runs the render phases of a component, inside those of its mixins.</summary>
public static class Renderer
{
    /// <summary>The markup of the component around its body.</summary>
    public static string Render(IRenderable component, string body)
    {
        var resources = component.ComponentResources;
        var mixins = ModelOf(component).MixinClassNames.Select(resources.GetMixinByClassName);
        var writer = new StringBuilder();
        Render([.. mixins, component], body, writer);
        return writer.ToString();
    }

    private static PageModel ModelOf(IRenderable component) => (PageModel)component.ComponentResources.ComponentModel;

    private static void Render(IRenderable[] layers, string body, StringBuilder writer)
    {
        if (layers is not [var outer, .. var inner])
        {
            writer.Append(body);
            return;
        }

        do
        {
            if (Run(outer, typeof(BeginRenderAttribute), outer.BeginRender, writer))
            {
                Render(inner, body, writer);
            }
        } while (!Run(outer, typeof(AfterRenderAttribute), outer.AfterRender, writer));
    }

    /// <summary>
    /// Returns false if one of the phase's methods did. A phase that the model does not list is skipped.
    /// </summary>
    private static bool Run(
        IRenderable component,
        Type phase,
        Action<StringBuilder, RenderEvent> method,
        StringBuilder writer
    )
    {
        var renderEvent = new RenderEvent();
        if (ModelOf(component).HandlesPhase(phase))
        {
            method(writer, renderEvent);
        }

        return !renderEvent.IsAborted;
    }
}
