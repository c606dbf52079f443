using System.Runtime.ExceptionServices;
using Plastic.Extensibility;

namespace Plastic.Bridge.Bodies;

/// <summary>The bridge's compiler. It names no type of Roslyn's, so Roslyn loads only when there is something to compile.</summary>
internal sealed class BodyCompiler : ISourceCompiler
{
    // Roslyn recurses over the text, and a long chain of calls is within the limits.
    private const int StackSize = 512 * 1024 * 1024;

    public static BodyCompiler Instance { get; } = new();

    public string Version { get; } = typeof(BodyCompiler).Module.ModuleVersionId.ToString();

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
