using System.Text;
using Plastic.Abstractions;

namespace Pages.Host;

/// <summary>The render phases, which every component gets.</summary>
public interface IRenderable : IComponentInstance
{
    /// <summary>Runs before the component's body.</summary>
    void BeginRender(StringBuilder writer, RenderEvent renderEvent);

    /// <summary>Runs after the component's body.</summary>
    void AfterRender(StringBuilder writer, RenderEvent renderEvent);
}
