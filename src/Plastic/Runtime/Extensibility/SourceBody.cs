namespace Plastic.Extensibility;

/// <summary>Code as text, with the compiler that understands it.</summary>
/// <param name="compiler">
/// Called once for all the bodies that it has in an assembly, and again for subclasses of those classes that have
/// bodies too.
/// </param>
/// <param name="role">Where the code runs.</param>
/// <param name="text">The code.</param>
public sealed class SourceBody(ISourceCompiler compiler, SourceRole role, string text)
{
    /// <summary>The compiler.</summary>
    public ISourceCompiler Compiler { get; } = compiler ?? throw new ArgumentNullException(nameof(compiler));

    /// <summary>Where the code runs.</summary>
    public SourceRole Role { get; } = role;

    /// <summary>The code.</summary>
    public string Text { get; } = text ?? throw new ArgumentNullException(nameof(text));

    /// <summary>The type that a <see cref="SourceRole.Catch"/> handles.</summary>
    public string? ExceptionType { get; init; }

    /// <summary>
    /// Whether its field accesses go through conduits, as the user's own do. Otherwise they reach the storage.
    /// </summary>
    public bool InterceptsFields { get; init; }

    /// <summary>
    /// Whether the name of a property that uses the <c>field</c> keyword means its storage, as an auto-property's does.
    /// </summary>
    public bool NamesStorage { get; init; }

    /// <summary>Options in the compiler's own wording. They are part of the cache's key.</summary>
    public string CompilerOptions { get; init; } = "";

    /// <summary>All that decides the compiled code, apart from the role and the exception type.</summary>
    internal string Fingerprint
    {
        get
        {
            var hasOptions = NamesStorage || CompilerOptions.Length > 0;
            var options = hasOptions ? $"[{NamesStorage} {CompilerOptions}]" : "";
            return $"{InterceptsFields}{options} {Text}";
        }
    }

    internal SourceBody Catching(string? exceptionType) =>
        new(Compiler, Role, Text)
        {
            ExceptionType = exceptionType,
            InterceptsFields = InterceptsFields,
            NamesStorage = NamesStorage,
            CompilerOptions = CompilerOptions,
        };
}
