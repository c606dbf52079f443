using Plastic.Plans;

namespace Plastic.Embedding;

/// <summary>Format 1 does not say which slot each call filled. This works it out, as that release named them.</summary>
internal static class Format1Slots
{
    public static void AddTo(List<WorkerCall> calls)
    {
        var taken = new HashSet<string>();
        for (var i = 0; i < calls.Count; i++)
        {
            if (KeyOf(calls[i]) is { } key)
            {
                var slot = taken.Contains(key) ? ClassPlan.FreeSlotKey(key, taken.Contains) : key;
                taken.Add(slot);
                calls[i] = calls[i] with { Slot = slot };
            }
        }
    }

    /// <summary>The verb and the member's key. A conduit's fingerprint has its type after those.</summary>
    private static string? KeyOf(WorkerCall call) =>
        call.Verb switch
        {
            "AddAdvice" or "AddAsyncAdvice" or "Inject" or "InjectComputed" or "OnConstruct" => call.Fingerprint,
            "SetConduit" or "SetComputedConduit" => call.Fingerprint[..^(call.Detail.Length + 1)],
            _ => null,
        };
}
