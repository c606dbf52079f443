using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>
/// The source of the classes in <c>Helpers</c>. Those that a batch calls are compiled with it and copied into the woven
/// assembly, which so depends on no library for them. The copying supports no constant, event or optional parameter.
/// </summary>
internal static class HelperSources
{
    public const string Namespace = "Plastic.Bridge.Bodies.Java.Helpers";

    /// <summary>What a body puts before the name of a helper.</summary>
    public const string Prefix = $"global::{Namespace}.";

    private const string Usings = "using System; using System.Collections.Generic; using System.Linq;\n";

    private static readonly Dictionary<string, Lazy<SyntaxTree>> Trees = typeof(HelperSources)
        .Assembly.GetManifestResourceNames()
        .ToDictionary(name => name, name => new Lazy<SyntaxTree>(() => Parse(name)));

    /// <summary>The helpers that these bodies name, and those that they name in turn.</summary>
    public static IEnumerable<SyntaxTree> For(IEnumerable<string> bodies)
    {
        var needed = new SortedSet<string>(StringComparer.Ordinal);
        var waiting = new Queue<string>(bodies.Where(text => text.Contains(Prefix, StringComparison.Ordinal)));
        while (waiting.TryDequeue(out var text))
        {
            foreach (var (name, tree) in Trees)
            {
                if (text.Contains(name, StringComparison.Ordinal) && needed.Add(name))
                {
                    waiting.Enqueue(tree.Value.ToString());
                }
            }
        }

        return needed.Select(name => Trees[name].Value);
    }

    private static SyntaxTree Parse(string name)
    {
        using var reader = new StreamReader(typeof(HelperSources).Assembly.GetManifestResourceStream(name)!);
        return CSharpSyntaxTree.ParseText(Usings + reader.ReadToEnd(), BodyParser.Options);
    }
}
