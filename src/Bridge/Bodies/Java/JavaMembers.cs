using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>Finds the .NET member that a name means when none is spelled that way: <c>describe()</c>, <c>getLabel()</c>, <c>length</c>, <c>intValue()</c>.</summary>
internal sealed class JavaMembers
{
    private readonly SemanticModel _model;
    private readonly HostClass _host;
    private readonly SimpleNameSyntax _name;
    private readonly ExpressionSyntax? _receiver;
    private readonly ITypeSymbol? _type;
    private readonly InvocationExpressionSyntax? _call;

    public JavaMembers(SemanticModel model, HostClass host, SimpleNameSyntax name)
    {
        (_model, _host, _name) = (model, host, name);
        var access = name.Parent is MemberAccessExpressionSyntax parent && parent.Name == name ? parent : null;
        _receiver = access?.Expression;
        _type = _receiver is null
            ? null
            : model.GetTypeInfo(_receiver).Type ?? model.GetSymbolInfo(_receiver).Symbol as ITypeSymbol;
        _call =
            (access ?? (ExpressionSyntax)name).Parent is InvocationExpressionSyntax call
            && call.Expression == (access ?? (ExpressionSyntax)name)
                ? call
                : null;
    }

    private string Word => _name.Identifier.ValueText;

    private int Arguments => _call?.ArgumentList.Arguments.Count ?? -1;

    public static bool IsException(ITypeSymbol? type) =>
        type is not null && (type.ToDisplayString() == "System.Exception" || IsException(type.BaseType));

    public IEnumerable<Edit> Repair()
    {
        if (JavaLibrary.Constant(_type, Word) is { } constant)
        {
            return [new Edit(_receiver!.SpanStart, _name.Span.End, constant)];
        }

        if (
            Word.Length == 0
            || (!char.IsLower(Word[0]) && !Word.Contains('_'))
            || (_receiver is not null && _type is null or { TypeKind: TypeKind.Error })
        )
        {
            return [];
        }

        // Where a .NET method has Java's name and another meaning, Java's is meant.
        return (
            _type is not null && _call is not null ? JavaLibrary.Rewrite(_type, Word, _call, _receiver!, _model) : null
        ) ?? ByConvention();
    }

    private static string Capitalised(string word) => char.ToUpperInvariant(word[0]) + word[1..];

    private List<Edit> ByConvention()
    {
        var renamed = JavaLibrary.Renamed(_type, Word);
        var methods = _call is null
            ? []
            : new[] { renamed, Capitalised(Word) }
                .OfType<string>()
                .SelectMany(name => Lookup(name).OfType<IMethodSymbol>())
                .ToList();

        // getType() is the Type property if there is one. A method that does not fit comes last, for the sake of its error.
        var fitting = methods.Find(method =>
            Takes(method)
            && (
                method.Name == renamed
                || method.ContainingType.SpecialType != SpecialType.System_Object
                || method.Name != "GetType"
            )
        );
        return Call(fitting) ?? AsProperty(renamed) ?? Call(methods.FirstOrDefault()) ?? [];
    }

    private bool Takes(IMethodSymbol method) =>
        Arguments >= method.Parameters.Count(parameter => !parameter.IsOptional && !parameter.IsParams)
        && (Arguments <= method.Parameters.Length || method.Parameters is [.., { IsParams: true }]);

    private List<Edit>? Call(IMethodSymbol? method) =>
        method is null ? null : [new Edit(_name.Identifier.SpanStart, _name.Identifier.Span.End, method.Name)];

    private List<Edit>? AsProperty(string? renamed)
    {
        var bean =
            Word.Length > 3 && Word[..3] is "get" or "set" && !char.IsLower(Word[3]) ? Word[3..]
            : Word.Length > 2 && Word.StartsWith("is", StringComparison.Ordinal) ? Word[2..]
            : null;
        var writes = Arguments == 1 && Word.StartsWith("set", StringComparison.Ordinal);
        if (Arguments > 0 && !writes)
        {
            return null;
        }

        string?[] names =
            _call is null ? [renamed, Capitalised(Word)]
            : writes ? [bean, "Is" + bean]
            : [renamed, Capitalised(Word), Word.StartsWith("set", StringComparison.Ordinal) ? null : bean];
        return names
            .Append(Word == "length" ? "Count" : null)
            .OfType<string>()
            .Select(name => Property(name, writes))
            .FirstOrDefault(edits => edits is not null);
    }

    private List<Edit>? Property(string name, bool writes)
    {
        // An explicit implementation, such as a component's resources, is reached through its interface.
        var found = Lookup(name).Any(member => member is IPropertySymbol or IFieldSymbol);
        var contract = found
            ? null
            : (_type ?? _host.Class).AllInterfaces.FirstOrDefault(candidate =>
                candidate.GetMembers(name) is [IPropertySymbol]
            );
        if (!found && contract is null)
        {
            return null;
        }

        // In a body an auto-property's name means its field, but a getter or setter means the property.
        var own = _call is not null && _receiver is null or ThisExpressionSyntax && _host.HasAlias(name);
        var view = contract ?? (own ? _host.Class : null);
        var isStatic = own && _host.Class.GetMembers(name) is [{ IsStatic: true }, ..];
        var text =
            view is null || _receiver is not null ? name
            : isStatic ? $"{_host.Spell(view)}.{name}"
            : $"(({_host.Spell(view)})this).{name}";
        List<Edit> edits = writes
            ? [new Edit(_name.SpanStart, _call!.ArgumentList.OpenParenToken.SpanStart, text + " = ")]
            : [new Edit(_name.SpanStart, (_call ?? (SyntaxNode)_name).Span.End, text)];
        if (view is not null && _receiver is not null)
        {
            edits.AddRange([
                new Edit(_receiver.SpanStart, _receiver.SpanStart, $"(({_host.Spell(view)})"),
                new Edit(_receiver.Span.End, _receiver.Span.End, ")"),
            ]);
        }

        return edits;
    }

    // Through base, protected members are looked up as the host's own.
    private ImmutableArray<ISymbol> Lookup(string name) =>
        _receiver is BaseExpressionSyntax
            ? _model.LookupBaseMembers(_name.SpanStart, name)
            : _model.LookupSymbols(_name.SpanStart, _type, name, includeReducedExtensionMethods: _type is not null);
}
