using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.Loader;
using Plastic.Model;
using Plastic.Planning;

namespace Plastic.Hosting;

/// <summary>Loaded types during a build and at start-up, when the workers and the target share one context.</summary>
internal sealed class ContextTypes(AssemblyLoadContext context, Action<Assembly>? use) : IRuntimeTypes
{
    public static Type Load(AssemblyLoadContext context, TypeFacts type) => Load(context, type.Name, type.Assembly);

    // The core library comes first, since a published program may have lost the facades that forward to it.
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = Trimming.KeptByWeaver)]
    public static Type Load(AssemblyLoadContext context, string name, string assembly) =>
        (assembly.StartsWith("System.", StringComparison.Ordinal) ? typeof(object).Assembly.GetType(name) : null)
        ?? context.LoadFromAssemblyName(new AssemblyName { Name = assembly }).GetType(name, throwOnError: true)!;

    public bool IsReloaded(string assembly) => false;

    public StandInType StandIn(TypeRef type, Func<Type?> loaded) =>
        throw new UnreachableException("Nothing is reloaded.");

    public Type Load(TypeFacts type) => Load(context, type);

    public Type LoadOriginal(TypeFacts type) => Load(type);

    public void Use(Assembly assembly) => use?.Invoke(assembly);
}
