using System.Diagnostics;
using Plastic.Model;

namespace Plastic.Runtime;

/// <summary>Runs advice around a constructor, and sees to it that the object is constructed exactly once.</summary>
[StackTraceHidden]
[DebuggerNonUserCode]
internal static class ConstructorAdvice
{
    private enum Stage
    {
        Waiting,
        Started,
        Constructed,
    }

    public static void Run(IMethodAdvice advice, Invocation call)
    {
        var construction = new Construction(call);
        try
        {
            advice.Advise(construction);
        }
        finally
        {
            construction.Close();
        }

        construction.Rethrow();
        construction.RequireInstance("The advice returned although the constructor has not run to its end.");
    }

    [StackTraceHidden]
    private sealed class Construction(Invocation call) : ForwardingCall(call), IMethodInvocation
    {
        private volatile Stage _stage;

        public override object? Instance
        {
            get
            {
                RequireInstance("The advice uses the instance before the constructor has run to its end.");
                return Inner.Target;
            }
        }

        public IMethodInvocation Proceed()
        {
            if (_stage != Stage.Waiting)
            {
                throw Error("The advice proceeds a second time, or after it has returned.");
            }

            _stage = Stage.Started;
            Inner.Proceed();
            HeldException = Inner.HeldException;
            _stage = HeldException is null ? Stage.Constructed : Stage.Started;
            return this;
        }

        public void Close()
        {
            if (_stage == Stage.Waiting)
            {
                _stage = Stage.Started;
            }
        }

        public void RequireInstance(string cause)
        {
            if (_stage != Stage.Constructed)
            {
                throw Error(cause);
            }
        }

        private InvalidOperationException Error(string cause)
        {
            var parameters = string.Join(", ", Method.GetParameters().Select(ReflectedTypes.Describe));
            var site = new ProblemSite(
                ReflectedTypes.Describe(Method.DeclaringType!).ToString(),
                $".ctor({parameters})"
            );
            const string Remedy =
                "Advice on a constructor calls Proceed once, and uses the instance only after that. To prevent the "
                + "construction, or if it fails, let an exception out.";
            return site.AtRunTime(Codes.NotConstructed, cause, Remedy);
        }
    }
}
