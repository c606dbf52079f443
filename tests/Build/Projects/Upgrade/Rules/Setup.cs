using Plastic;

namespace Rules;

/// <summary>In a build the variable CHANGE is not set. A test sets it to make the workers differ at start-up.</summary>
public sealed class Setup : IPlasticModule
{
    private static readonly string[] Changes = (Environment.GetEnvironmentVariable("CHANGE") ?? "").Split(' ');

    public void Configure(PlasticManagerBuilder builder)
    {
        builder.AddNamespace("Bank").AddTransformer("Guard", Guard).AddTransformer("Members", Members);
        if (Changes.Contains("strict"))
        {
            builder.Enable(TransformationOptions.StrictStartUp);
        }

        if (Changes.Contains("logger"))
        {
            builder.UseLoggerFactory(new ConsoleLog());
        }
    }

    private static void Guard(IPlasticClass type)
    {
        var guarded = type.GetMethodsWithAttribute<GuardAttribute>();
        foreach (var method in Changes.Contains("reverse") ? guarded.Reverse() : guarded)
        {
            if (Changes.Contains("logging-first"))
            {
                method.AddAdvice(new Logging());
            }

            if (Changes.Contains("twice"))
            {
                method.AddAdvice(new Authorization());
            }

            if (Changes.Contains("lambda"))
            {
                method.AddAdvice(call => call.Proceed().SetReturnValue($"lambda({call.ReturnValue})"));
            }
            else if (!Changes.Contains("fewer"))
            {
                method.AddAdvice(new Authorization());
            }
        }

        if (Changes.Contains("more"))
        {
            foreach (var method in type.Methods.Where(method => method.Description.MethodName is "Hours" or "Name"))
            {
                method.AddAdvice(new Authorization());
            }
        }
    }

    private static void Members(IPlasticClass type)
    {
        foreach (var method in type.GetMethodsWithAttribute<LogAttribute>())
        {
            method.AddAdvice(new Logging());
        }

        foreach (var field in type.GetFieldsWithAttribute<InjectAttribute>())
        {
            field.Inject(Changes.Contains("ask") ? type.ResolveTypeName("System.Text.StringBuilder") : "injected");
        }

        foreach (var field in type.GetFieldsWithAttribute<ShoutAttribute>())
        {
            field.SetConduit((_, context) => context.InstanceType.Name.ToUpperInvariant(), (_, _, _) => { });
        }
    }

    private sealed class Authorization : IMethodAdvice
    {
#if NEWER
        private const string Name = "newer-guard";
#else
        private const string Name = "guard";
#endif

        public void Advise(IMethodInvocation call) => call.Proceed().SetReturnValue($"{Name}({call.ReturnValue})");
    }

    private sealed class Logging : IMethodAdvice
    {
        public void Advise(IMethodInvocation call) => call.Proceed().SetReturnValue($"log({call.ReturnValue})");
    }
}
