using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Plastic.Model;
using Plastic.Runtime;

namespace Plastic.Scopes;

/// <summary>
/// One registration of <c>AddTransformed</c>. It has to be a factory, since only a factory is told which scope asks.
/// The container cannot see into a factory, so this class restores the checks that it would have made.
/// </summary>
[StackTraceHidden]
internal sealed class TransformedService(InstanceContext context, InstanceFactory factory)
{
    /// <summary>What this thread is constructing, outermost first.</summary>
    [ThreadStatic]
    private static List<(TransformedService Service, IServiceProvider Scope)>? _underConstruction;

    private readonly bool _containerCouldConstruct = factory.NeedsOnlyServices(context);

    private string ClassName => ReflectedTypes.Describe(context.InstanceType).ToString();

    public void AddTo(IServiceCollection services, Type serviceType, ServiceLifetime lifetime)
    {
        // Nobody has this key, so the entry is never resolved. It shows the constructor to ValidateOnBuild.
        if (_containerCouldConstruct)
        {
            services.Add(new ServiceDescriptor(typeof(object), this, factory.Type, lifetime));
        }

        services.Add(new ServiceDescriptor(serviceType, Create, lifetime));
    }

    /// <summary>The container prints this as the key of the entry that it validates.</summary>
    public override string ToString() => $"AddTransformed<{ClassName}>";

    private object Create(IServiceProvider scope)
    {
        var chain = _underConstruction ??= [];
        var start = chain.IndexOf((this, scope));
        if (start >= 0)
        {
            throw Cycle(chain.Skip(start).Select(link => link.Service));
        }

        chain.Add((this, scope));
        try
        {
            var scoped = context.InScope(scope);
            if (_containerCouldConstruct)
            {
                factory.RefuseAmbiguity(scoped);
            }

            return factory.Create(scoped);
        }
        finally
        {
            chain.RemoveAt(chain.Count - 1);
        }
    }

    private InvalidOperationException Cycle(IEnumerable<TransformedService> members)
    {
        var path = string.Join(" -> ", members.Append(this).Select(member => member.ClassName));
        return new ProblemSite(ClassName).AtRunTime(
            Codes.ServiceCycle,
            $"A circular dependency was detected: {path}. Classes that AddTransformed did not register are not shown.",
            "Remove one of the constructor parameters or injected fields that close the circle."
        );
    }
}
