using Microsoft.CodeAnalysis;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>
/// How far one body is read as Java. <c>list.remove(0)</c> compiles by its spelling alone, as <c>Remove(0)</c>, and
/// without a dialect a body that compiles so keeps that meaning. Any other body is read with Java's library.
/// </summary>
internal sealed class JavaReading(BodyOptions options)
{
    public BodyOptions Options { get; } = options;

    public bool UsesLibrary { get; set; } = options.IsJava;

    /// <summary>Whether reading the body again, with the library, would change it.</summary>
    public bool HasMissedLibrary { get; private set; }

    /// <summary>Why the Java at a position cannot be translated, in this round, and what to write instead.</summary>
    public Dictionary<int, string> Refusals { get; } = [];

    /// <summary>Passes on the edits that give something Java's meaning, if the library is in use; else null.</summary>
    public List<Edit>? Offer(List<Edit>? edits)
    {
        HasMissedLibrary |= edits is not null;
        return UsesLibrary ? edits : null;
    }

    /// <summary>Leaves the node an error, with this message in place of the compiler's.</summary>
    public List<Edit> Refuse(SyntaxNode node, string message)
    {
        Refusals[node.SpanStart] = message;
        return [];
    }
}
