using Microsoft.CodeAnalysis;
using Plastic.Bridge.Bodies.Java;
using Plastic.Extensibility;

namespace Plastic.Bridge.Bodies;

/// <summary>
/// The class and method that one body belongs to. The body is compiled in a subclass of that class, its <em>host</em>,
/// which <see cref="HostSource"/> writes.
/// </summary>
internal sealed class HostClass(SourceUnit unit, INamedTypeSymbol target)
{
    /// <summary>The alias of the class's own assembly, whose types win over others of the same name.</summary>
    public const string OwnAssembly = "__own";

    /// <summary>The real class.</summary>
    public INamedTypeSymbol Class { get; } = target;

    public IMethodSymbol Method { get; } = (IMethodSymbol)target.GetMembers(unit.TemplateName)[0];

    public SourceRole Role => unit.Body.Role;

    public bool IsAsync { get; set; }

    public JavaReading Java { get; } = new(BodyOptions.Parse(unit.Body.CompilerOptions));

    /// <summary>The host as its own source names it.</summary>
    public string Name => HostNameOf(Class) + Declare(Class.TypeParameters);

    public static string Keyword(RefKind kind) =>
        kind switch
        {
            RefKind.None => "",
            RefKind.Out => "out ",
            RefKind.Ref => "ref ",
            _ => "in ",
        };

    /// <summary>The name of the host of the class, or of a class around it.</summary>
    public string HostNameOf(INamedTypeSymbol type) => $"__Host{Depth(type)}{unit.Name}";

    /// <summary>The type in a spelling that means it anywhere in the host's source.</summary>
    public string Spell(ITypeSymbol type)
    {
        var parts = type.ToDisplayParts(SymbolDisplayFormat.FullyQualifiedFormat);
        string SpellPart(SymbolDisplayPart part, int index)
        {
            if (part.Kind != SymbolDisplayPartKind.Keyword || part.ToString() != "global")
            {
                return part.ToString();
            }

            var named = parts.Skip(index).Select(later => later.Symbol).OfType<INamedTypeSymbol>().FirstOrDefault();
            return named is not null && IsOwn(named) ? OwnAssembly : "global";
        }

        return string.Concat(parts.Select(SpellPart));
    }

    /// <summary>A list of type parameters in angle brackets; nothing for an empty one.</summary>
    public string Declare(IReadOnlyList<ITypeParameterSymbol> parameters) =>
        parameters.Count == 0 ? "" : $"<{string.Join(", ", parameters.Select(Spell))}>";

    /// <summary>Whether the symbol is from the class's own assembly.</summary>
    public bool IsOwn(ISymbol symbol) =>
        SymbolEqualityComparer.Default.Equals(symbol.ContainingAssembly, Class.ContainingAssembly);

    /// <summary>Whether the real class itself declares the member.</summary>
    public bool Declares(ISymbol member) =>
        SymbolEqualityComparer.Default.Equals(member.ContainingType.OriginalDefinition, Class.OriginalDefinition);

    /// <summary>Whether the name of a property means its field in the body.</summary>
    public bool HasAlias(string name) => unit.FieldAliases.ContainsKey(name);

    private static int Depth(INamedTypeSymbol type) => type.ContainingType is null ? 0 : Depth(type.ContainingType) + 1;
}
