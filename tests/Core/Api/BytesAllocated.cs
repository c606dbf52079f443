namespace Plastic.Tests.Api;

internal static class BytesAllocated
{
    /// <summary>The bytes that one call allocates, once it has filled its caches.</summary>
    public static long Of(Func<object> call)
    {
        var least = long.MaxValue;
        for (var i = 0; i < 20; i++)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            GC.KeepAlive(call());
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        return least;
    }
}
