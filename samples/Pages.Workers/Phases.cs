using System.Text;
using Pages.Host;
using Plastic.Abstractions;
using Plastic.LegacyApi;

namespace Pages.Workers;

/// <summary>The signatures of the render phases, as a worker in Java would spell them.</summary>
public static class Phases
{
    /// <summary><see cref="IRenderable.BeginRender"/>.</summary>
    public static TransformMethodSignature BeginRender { get; } = Phase("beginRender");

    /// <summary><see cref="IRenderable.AfterRender"/>.</summary>
    public static TransformMethodSignature AfterRender { get; } = Phase("afterRender");

    private static TransformMethodSignature Phase(string name) =>
        new(Modifiers.Public, "void", name, [typeof(StringBuilder).FullName!, typeof(RenderEvent).FullName!], null);
}
