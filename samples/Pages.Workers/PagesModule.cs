using Pages.Host;
using Plastic;
using Plastic.Bridge;

namespace Pages.Workers;

/// <summary>Names the host's types, and adds the workers. It serves a build as it serves loading.</summary>
public class PagesModule(WorkerStyle style) : IPlasticModule
{
    private static readonly Type Begin = typeof(BeginRenderAttribute);
    private static readonly Type After = typeof(AfterRenderAttribute);

    /// <inheritdoc />
    public void Configure(PlasticManagerBuilder builder)
    {
        builder
            .UseComponentInterface<IRenderable>()
            .UseComponentModel<PageModel>((className, logger, parent) => new PageModel(className, logger, parent))
            .UseComponentResources<IPageResources>(
                (component, model, services) => new PageResources(component, model, services)
            );
        builder.AddNamespace("Pages.Components");
        switch (style)
        {
            case WorkerStyle.Tapestry51:
                builder
                    .AddWorker("Parameter", new Tapestry51.ParameterWorker(), LegacyOptions.Tapestry51)
                    .AddWorker("Mixin", new Tapestry51.MixinWorker(), LegacyOptions.Tapestry51)
                    .AddWorker(
                        "Begin",
                        new Tapestry51.RenderPhaseWorker(Phases.BeginRender, Begin),
                        LegacyOptions.Tapestry51
                    )
                    .AddWorker(
                        "After",
                        new Tapestry51.RenderPhaseWorker(Phases.AfterRender, After),
                        LegacyOptions.Tapestry51
                    );
                break;
            case WorkerStyle.Tapestry52:
                builder
                    .AddWorker("Parameter", new Tapestry52.ParameterWorker(), LegacyOptions.Tapestry52)
                    .AddWorker("Mixin", new Tapestry52.MixinWorker(), LegacyOptions.Tapestry52)
                    .AddWorker(
                        "Begin",
                        new Tapestry52.RenderPhaseWorker(Phases.BeginRender, Begin),
                        LegacyOptions.Tapestry52
                    )
                    .AddWorker(
                        "After",
                        new Tapestry52.RenderPhaseWorker(Phases.AfterRender, After),
                        LegacyOptions.Tapestry52
                    );
                break;
            default:
                builder
                    .AddWorker("Parameter", new Tapestry51.ParameterWorker(), LegacyOptions.Tapestry51)
                    .AddWorker("Mixin", new Tapestry52.MixinWorker(), LegacyOptions.Tapestry52)
                    .AddWorker(
                        "Begin",
                        new Tapestry51.RenderPhaseWorker(Phases.BeginRender, Begin),
                        LegacyOptions.Tapestry51
                    )
                    .AddWorker(
                        "After",
                        new NewRenderPhaseWorker<AfterRenderAttribute>(nameof(IRenderable.AfterRender))
                    );
                break;
        }
    }
}
