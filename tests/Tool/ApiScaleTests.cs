using Plastic.Tool.Api;
using Plastic.Tool.Api.Reading;

namespace Plastic.Tool.Tests;

/// <summary>Counts bytes. The project benchmarks/ApiScale measures the time of the same shapes.</summary>
public sealed class ApiScaleTests
{
    public static TheoryData<string> Shapes => [.. Workspace.Table("Scale.txt")];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Ten_times_the_API_allocates_at_most_twelve_times_as_much(string shape)
    {
        using var workspace = new Workspace();
        long Allocated(int parts)
        {
            var before = workspace.Compile(ApiShape.Source(shape, parts, "$1"));
            var after = workspace.Compile(ApiShape.Source(shape, parts, "$2"));
            return DeepStack.Run(() =>
            {
                var soFar = GC.GetAllocatedBytesForCurrentThread();
                Assert.NotEmpty(ApiLock.Compare(ApiSurface.Read(before, new()), ApiSurface.Read(after, new())).Changes);
                return GC.GetAllocatedBytesForCurrentThread() - soFar;
            });
        }

        // Reading the framework costs as much as hundreds of parts, and would hide a term that grows faster.
        Allocated(10);
        var start = Allocated(10);
        var small = Allocated(10 + 40) - start;
        var large = Allocated(10 + 400) - start;

        Assert.InRange(large / (double)small, 0, 12);
    }
}
