using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Plastic.Abstractions;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>
/// Finds the .NET member that a name means when none is spelled that way: <c>describe()</c>, <c>getLabel()</c>,
/// <c>length</c>, <c>intValue()</c>.
/// </summary>
internal sealed class JavaMembers
{
    private readonly BoundBody _body;
    private readonly SimpleNameSyntax _name;
    private readonly ExpressionSyntax? _receiver;
    private readonly ITypeSymbol? _type;
    private readonly InvocationExpressionSyntax? _call;

    public JavaMembers(BoundBody body, SimpleNameSyntax name)
    {
        _body = body;
        _name = name;
        ExpressionSyntax member = name;
        if (name.Parent is MemberAccessExpressionSyntax access && access.Name == name)
        {
            member = access;
            _receiver = access.Expression;
            _type = body.TypeOf(_receiver) ?? body.SymbolOf(_receiver) as ITypeSymbol;
        }

        if (member.Parent is InvocationExpressionSyntax call && call.Expression == member)
        {
            _call = call;
        }
    }

    private HostClass Host => _body.Host;

    private string Word => _name.Identifier.ValueText;

    private string Capitalised => char.ToUpperInvariant(Word[0]) + Word[1..];

    private int ArgumentCount => _call?.ArgumentList.Arguments.Count ?? 0;

    private bool IsSetter => ArgumentCount == 1 && Word.StartsWith("set", StringComparison.Ordinal);

    public List<Edit> Repair()
    {
        if (JavaNames.Constant(_type, Word) is { } constant)
        {
            return [new Edit(_receiver!.SpanStart, _name.Span.End, constant)];
        }

        var looksLikeJava = Word.Length > 0 && (char.IsLower(Word[0]) || Word.Contains('_'));
        var receiverIsUnknown = _receiver is not null && (_type is null || _type.IsUnknown());
        if (!looksLikeJava || receiverIsUnknown)
        {
            return [];
        }

        // The library comes first: where a .NET method has Java's name and another meaning, Java's is meant.
        return FromLibrary() ?? ByConvention();
    }

    private List<Edit>? FromLibrary()
    {
        if (_type is null || _call is null)
        {
            return null;
        }

        var call = new JavaCall(_body, _call, _receiver!, _type, Word);
        return _body.Java.Offer(JavaStrings.Rewrite(call) ?? JavaCollections.Rewrite(call))
            ?? JavaLangMethods.Rewrite(call);
    }

    private List<Edit> ByConvention()
    {
        var renamed = JavaNames.Renamed(_type, Word);
        string?[] names = _call is null ? [] : [renamed, Capitalised];
        var methods = names.OfType<string>().SelectMany(name => Lookup(name).OfType<IMethodSymbol>()).ToList();

        // getType() means the property Type if there is one, though every object has a method GetType.
        bool IsAccidental(IMethodSymbol method) =>
            method is { Name: nameof(GetType), ContainingType.SpecialType: SpecialType.System_Object }
            && method.Name != renamed;

        // A method that does not fit comes last, so that the error is about its arguments.
        var fitting = methods.Find(method => TakesArguments(method) && !IsAccidental(method));
        return AsMethod(fitting) ?? AsProperty(renamed) ?? AsMethod(methods.FirstOrDefault()) ?? [];
    }

    private bool TakesArguments(IMethodSymbol method)
    {
        var least = method.Parameters.Count(parameter => !parameter.IsOptional && !parameter.IsParams);
        var most = method.Parameters is [.., { IsParams: true }] ? int.MaxValue : method.Parameters.Length;
        return ArgumentCount >= least && ArgumentCount <= most;
    }

    private List<Edit>? AsMethod(IMethodSymbol? method) =>
        method is null ? null : [Edit.Replace(_name.Identifier, method.Name)];

    private List<Edit>? AsProperty(string? renamed)
    {
        if (ArgumentCount > 0 && !IsSetter)
        {
            return null;
        }

        var bean = BeanName();
        List<string?> names = IsSetter ? [bean, "Is" + bean] : [renamed, Capitalised];
        if (_call is not null && !Word.StartsWith("set", StringComparison.Ordinal))
        {
            names.Add(bean);
        }

        if (Word == "length")
        {
            names.Add("Count");
        }

        return names.OfType<string>().Select(Property).FirstOrDefault(edits => edits is not null);
    }

    /// <summary><c>Label</c> for <c>getLabel</c>, <c>setLabel</c> and <c>isLabel</c>.</summary>
    private string? BeanName() =>
        Word switch
        {
            ['g' or 's', 'e', 't', var first, ..] when !char.IsLower(first) => Word[3..],
            ['i', 's', _, ..] => Word[2..],
            _ => null,
        };

    /// <summary>The edits that use the property or field of this name; null if there is none.</summary>
    private List<Edit>? Property(string name)
    {
        // In a body an auto-property's name means its field, but a getter or setter means the real class's property.
        var isHiddenByAlias = _call is not null && _receiver is null or ThisExpressionSyntax && Host.HasAlias(name);
        if (Lookup(name).Any(member => member is IPropertySymbol or IFieldSymbol))
        {
            return isHiddenByAlias ? UseThrough(Host.Class, name) : [Use(name)];
        }

        // A host's own resources have their type in the field, and only Plastic's in the interface's property.
        if (name == nameof(IComponentInstance.ComponentResources) && HostResourcesField() is { } field)
        {
            return [Use(field.Name)];
        }

        // An explicit implementation, such as a component's resources, is reached through its interface.
        var contract = (_type ?? Host.Class).AllInterfaces.FirstOrDefault(candidate =>
            candidate.GetMembers(name) is [IPropertySymbol]
        );
        return contract is null ? null : UseThrough(contract, name);
    }

    private IFieldSymbol? HostResourcesField() =>
        Lookup("_componentResources")
            .OfType<IFieldSymbol>()
            .FirstOrDefault(field =>
                field.Type.AllInterfaces.Any(contract => contract.Name == nameof(IComponentResources))
            );

    private List<Edit> UseThrough(INamedTypeSymbol view, string name)
    {
        var type = Host.Spell(view);
        if (_receiver is not null)
        {
            return [Use(name), .. Edit.Wrap(_receiver, $"(({type})", ")")];
        }

        var isStatic = view.GetMembers(name) is [{ IsStatic: true }, ..];
        return [Use(isStatic ? $"{type}.{name}" : $"(({type})this).{name}")];
    }

    private Edit Use(string property) =>
        IsSetter
            ? new Edit(_name.SpanStart, _call!.ArgumentList.OpenParenToken.SpanStart, property + " = ")
            : new Edit(_name.SpanStart, (_call ?? (SyntaxNode)_name).Span.End, property);

    // Through base, protected members are looked up as the host's own.
    private ImmutableArray<ISymbol> Lookup(string name) =>
        _receiver is BaseExpressionSyntax
            ? _body.Model.LookupBaseMembers(_name.SpanStart, name)
            : _body.Model.LookupSymbols(
                _name.SpanStart,
                _type,
                name,
                includeReducedExtensionMethods: _type is not null
            );
}
