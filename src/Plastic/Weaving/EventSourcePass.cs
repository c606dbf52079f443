using System.Diagnostics.Tracing;
using Plastic.Reading;

namespace Plastic.Weaving;

/// <summary>
/// Keeps added methods from becoming events. An <see cref="EventSource"/> takes each void instance method of its class
/// for one, and stops logging if that gives two events the same id.
/// <code>
/// void Started$body(string name)   becomes   [NonEvent] void Started$body(string name)
/// </code>
/// </summary>
internal static class EventSourcePass
{
    public static void Run(WeaveContext weave) =>
        weave.ForEachClass(woven =>
        {
            if (!weave.Resolver.Derives(woven.Plan.Type.Self, typeof(EventSource).FullName!))
            {
                return;
            }

            var added = woven.Type.Methods.Where(method => method.MetadataToken.RID == 0 && !method.IsStatic);
            foreach (var method in added.Where(method => method.ReturnType.IsVoid()))
            {
                method.CustomAttributes.Add(woven.Importer.Marks.Plain(typeof(NonEventAttribute)));
            }
        });
}
