using System.Diagnostics;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Plastic.Model;
using Plastic.Runtime;

#pragma warning disable CS8500 // The pointers lead to locals, which never move.

namespace Plastic.Scopes;

/// <summary>
/// One registration of <c>AddTransformed</c>. It has to be a factory, since only a factory is told which scope asks.
/// The container cannot see into a factory, so this class restores the checks that it would have made.
/// </summary>
[StackTraceHidden]
internal sealed unsafe class TransformedService(InstanceContext context, InstanceFactory factory)
{
    /// <summary>What this thread is constructing. Each link is a local of <see cref="Create"/>.</summary>
    [ThreadStatic]
    private static Link* _innermost;

    private readonly bool _containerCouldConstruct = factory.NeedsOnlyServices(context);
    private DirectConstructor? _direct;
    private bool _hasCreated;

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
        ref var innermost = ref _innermost;
        var link = new Link(this, scope, innermost);
        for (var outer = link.Outer; outer is not null; outer = outer->Outer)
        {
            if (outer->Service == this && outer->Scope.Equals(scope))
            {
                throw Cycle(outer);
            }
        }

        innermost = &link;
        try
        {
            var scoped = context.InScope(scope);
            return _direct is { } direct ? direct.Create(scope, scoped) : CreateByFactory(scoped);
        }
        finally
        {
            innermost = link.Outer;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private object CreateByFactory(InstanceContext scoped)
    {
        if (_containerCouldConstruct)
        {
            factory.RefuseAmbiguity(scoped);
        }

        // The factory always makes the first instance, because it also checks the class and initialises it.
        var instance = factory.Create(scoped);
        if (!_hasCreated)
        {
            _direct = DirectConstructor.Find(factory, context);
            _hasCreated = true;
        }

        return instance;
    }

    private InvalidOperationException Cycle(Link* start)
    {
        var path = ClassName;
        for (var link = _innermost; link != start->Outer; link = link->Outer)
        {
            path = $"{link->Service.ClassName} -> {path}";
        }

        return new ProblemSite(ClassName).AtRunTime(
            Codes.ServiceCycle,
            $"A circular dependency was detected: {path}. Classes that AddTransformed did not register are not shown.",
            "Remove one of the constructor parameters or injected fields that close the circle."
        );
    }

    private readonly ref struct Link(TransformedService service, IServiceProvider scope, Link* outer)
    {
        public TransformedService Service { get; } = service;

        public IServiceProvider Scope { get; } = scope;

        public Link* Outer { get; } = outer;
    }
}
