using Plastic.Abstractions;
using Plastic.LegacyApi;

namespace OldWorkers;

public sealed class OldWorker : IComponentClassTransformWorker, IComponentMethodAdvice
{
    public void Transform(IClassTransformation transformation, IMutableComponentModel model)
    {
        foreach (var method in transformation.FindMethods(method => method.MethodName == "Greet"))
        {
            transformation.ExtendExistingMethod(method, """$_ = "body(" + $_ + ")";""");
            transformation.Advise(method, this);
        }
    }

    public void Advise(IComponentMethodInvocation invocation)
    {
        var listener = new Listener();
        ((IPageLifecycleListener)listener).ContainingPageDidLoad();

        // The init setter is the point: its signature names a type that .NET Standard lacks.
        var probe = new ComponentEvent("probe", "", []) { ResultHandler = result => true };
        invocation.Override(0, $"{listener.Heard} {probe.ResultHandler != null}");
        invocation.Proceed();
    }

    private sealed class Listener : IPageLifecycleListener
    {
        public string Heard { get; private set; } = "nothing";

        public void ContainingPageDidLoad() => Heard = "loaded";

        public void RestoreStateBeforePageAttach() => Heard = "restored";

        public void ContainingPageDidAttach() => Heard = "attached";

        public void ContainingPageDidDetach() => Heard = "detached";
    }
}
