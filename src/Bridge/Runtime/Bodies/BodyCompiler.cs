using Plastic.Extensibility;

namespace Plastic.Bridge.Bodies;

/// <summary>
/// Stands in for the compiler in the assembly Plastic.Bridge.Compiler, and finds it by name when there is something
/// to compile. A program that was woven at build time never compiles, and ships without that assembly.
/// </summary>
internal sealed class BodyCompiler : ISourceCompiler
{
    private readonly Lazy<ISourceCompiler?> _compiler = new(FindCompiler);

    public static BodyCompiler Instance { get; } = new();

    public string Version => $"{typeof(BodyCompiler).Module.ModuleVersionId} {_compiler.Value?.Version}";

    public void Compile(SourceBatch batch)
    {
        if (_compiler.Value is { } compiler)
        {
            compiler.Compile(batch);
            return;
        }

        batch.Units[0].ReportError("the program has no compiler for string bodies. Add the package Plastic.Bridge.");
    }

    private static ISourceCompiler? FindCompiler()
    {
        var type = Type.GetType("Plastic.Bridge.Bodies.RoslynCompiler, Plastic.Bridge.Compiler", throwOnError: false);
        return type is null ? null : (ISourceCompiler?)Activator.CreateInstance(type);
    }
}
