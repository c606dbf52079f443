using System.Runtime.ExceptionServices;
using Plastic.Extensibility;

namespace Plastic.Bridge.Bodies;

/// <summary>
/// The entry to this assembly, which <see cref="BodyCompiler"/> finds by name. It names no type of Roslyn's, so a
/// start that the cache serves does not load Roslyn.
/// </summary>
internal sealed class RoslynCompiler : ISourceCompiler
{
    // Roslyn recurses over the text. A body may hold a very long chain of calls, which needs this much stack.
    private const int StackSize = 512 * 1024 * 1024;

    public string Version { get; } = typeof(RoslynCompiler).Module.ModuleVersionId.ToString();

    public void Compile(SourceBatch batch)
    {
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(
            () =>
            {
                try
                {
                    BatchCompilation.Run(batch);
                }
                catch (Exception e)
                {
                    failure = ExceptionDispatchInfo.Capture(e);
                }
            },
            StackSize
        );
        thread.Start();
        thread.Join();
        failure?.Throw();
    }
}
