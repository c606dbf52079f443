using Plastic;
using Plastic.Bridge;
using Web.Workers;

namespace Web;

/// <summary>Runs during the build, to weave, and again at start-up, to supply the advice.</summary>
public sealed class Setup : IPlasticModule
{
    public void Configure(PlasticManagerBuilder builder) =>
        builder
            .AddNamespace("Web.Controllers")
            .AddNamespace("Web.Services")
            .AddWorker("Audit", new AuditWorker())
            .AddWorker("Retry", new RetryWorker(), "after:Audit");
}
