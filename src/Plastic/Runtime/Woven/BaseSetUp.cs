using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Plastic.Model;

namespace Plastic.Runtime;

/// <summary>
/// Sets up the part of an instance that a base class in another assembly declares. Whether that class has anything to
/// set up depends on its private members, so it is looked up in the version that has loaded.
/// </summary>
[StackTraceHidden]
internal static class BaseSetUp
{
    public static InstanceContext Run<TBase>(TBase instance, InstanceContext context) =>
        Of<TBase>.SetUp is { } setUp ? setUp(instance, context) : context;

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2075",
        Justification = "The weaver tells the trimmer to keep the set-up method of every class that has one."
    )]
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "As above.")]
    private static MethodInfo? Find(Type nearest)
    {
        const BindingFlags Private = BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.NonPublic;
        for (var type = nearest; type is not null; type = type.BaseType)
        {
            if (type.GetMethod(GeneratedNames.SetUp, Private) is { } setUp)
            {
                return setUp;
            }
        }

        return null;
    }

    private static class Of<TBase>
    {
        public static readonly Func<TBase, InstanceContext, InstanceContext>? SetUp = Find(typeof(TBase))
            ?.CreateDelegate<Func<TBase, InstanceContext, InstanceContext>>();
    }
}
