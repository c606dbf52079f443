namespace Plastic.Tests.Reuse;

internal static class Allocations
{
    /// <summary>The bytes that an action allocates once it has run before. The least of a few runs leaves out the JIT's.</summary>
    public static long Of(Action action)
    {
        var least = long.MaxValue;
        for (var run = 0; run < 5; run++)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            action();
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        return least;
    }
}
