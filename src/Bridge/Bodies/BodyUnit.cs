using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Plastic.Bridge.Bodies.Java;
using Plastic.Extensibility;

namespace Plastic.Bridge.Bodies;

/// <summary>One body on its way from the worker's text to a syntax tree that compiles.</summary>
/// <param name="unit">The body.</param>
/// <param name="host">Its class and method.</param>
/// <param name="isType">Tells whether a type has that name in metadata.</param>
internal sealed class BodyUnit(SourceUnit unit, HostClass host, Func<string, bool> isType)
{
    private const int MostErrors = 5;

    private BodyText _text = new(unit.Body.Text);
    private int _offset;

    public SyntaxTree Tree { get; private set; } = null!;

    public string Text => _text.Current;

    public bool HasFailed { get; private set; }

    /// <summary>Whether the text may need a change even if it compiles.</summary>
    public bool NeedsReview =>
        AliasUses().Any()
        || (host.Java.Options.IsJava && Tree.GetRoot().DescendantNodes().Any(JavaSemantics.IsCandidate));

    /// <summary>
    /// Replaces the placeholders and makes the text parse. Returns false if it has reported an error.
    /// </summary>
    public bool Prepare()
    {
        var error = Placeholders.Replace(_text, host);
        if (error is null)
        {
            _text.Apply(NestedTypeNames.Repair(_text.Current, isType));
            error = BodyParser.Parse(_text, host);
        }

        if (error is not null)
        {
            unit.ReportError(error);
            return false;
        }

        Build();
        return true;
    }

    /// <summary>Makes one round of changes. Returns false if there was nothing to change.</summary>
    public bool Repair(Compilation compilation, IReadOnlyList<Diagnostic> errors)
    {
        if (!host.IsAsync && host.Role == SourceRole.Implementation && errors.Any(IsMisplacedAwait))
        {
            host.IsAsync = true;
        }
        else if (!_text.Apply(FindEdits(Bind(compilation), errors), _offset))
        {
            return errors.Count > 0 && RestartWithLibrary();
        }

        Build();
        return true;
    }

    public void Report(Compilation compilation, IEnumerable<Diagnostic> errors)
    {
        var body = Bind(compilation);
        var ownFirst = errors.OrderByDescending(body.Contains).ThenBy(error => error.Location.SourceSpan.Start);
        foreach (var error in ownFirst.Take(MostErrors))
        {
            HasFailed = true;
            unit.ReportError(BodyErrors.Describe(body, error));
        }
    }

    /// <summary>
    /// Refuses <c>base.X</c> where X is the class's own member and overrides nothing. That compiles only because the
    /// host derives from the real class.
    /// </summary>
    public void CheckBaseAccess(Compilation compilation)
    {
        if (!_text.Current.Contains("base", StringComparison.Ordinal))
        {
            return;
        }

        var body = Bind(compilation);
        foreach (var access in body.Root.DescendantNodes().OfType<BaseExpressionSyntax>())
        {
            if (body.SymbolOf(access.Parent!) is { IsOverride: false } member && host.Declares(member))
            {
                const string Remedy = "To reach one that it hides, cast this to the base class.";
                unit.ReportError(body.Show(access.SpanStart, $"{member.Name} is this class's own member. {Remedy}"));
            }
        }
    }

    private static bool IsMisplacedAwait(Diagnostic error) =>
        error.Id is "CS4032" or "CS4033"
        || error.Location.SourceTree!.GetText().ToString(error.Location.SourceSpan) == "await";

    /// <summary>Java's <c>getX();</c> is a statement, but the property or cast that it has become is none.</summary>
    private static List<Edit> DropValue(BoundBody body, Diagnostic error)
    {
        if (error.Id != "CS0201" || body.NodeOf(error).Parent is not ExpressionStatementSyntax statement)
        {
            return [];
        }

        if (!body.Text.FollowedCall(statement.SemicolonToken.SpanStart - body.Offset))
        {
            return [];
        }

        return [Edit.Before(statement, "{ var __dropped = "), Edit.Replace(statement.SemicolonToken, "; }")];
    }

    /// <summary>Starts again from the worker's text, if spelling alone has not made it compile.</summary>
    private bool RestartWithLibrary()
    {
        if (host.Java.UsesLibrary || !host.Java.HasMissedLibrary)
        {
            return false;
        }

        host.Java.UsesLibrary = true;
        _text = new BodyText(unit.Body.Text);
        return Prepare();
    }

    private List<Edit> FindEdits(BoundBody body, IReadOnlyList<Diagnostic> errors)
    {
        host.Java.Refusals.Clear();
        var edits = AliasUses().SelectMany(use => OwnInstances.ReachField(body, use.Receiver, use.Name)).ToList();
        if (edits.Count > 0)
        {
            return edits;
        }

        var spellings = new JavaSpellings(body);
        foreach (var error in errors.Where(body.Contains))
        {
            edits.AddRange(spellings.Repair(error));
            edits.AddRange(Placeholders.MendCast(body, error));
            edits.AddRange(DropValue(body, error));
            edits.AddRange(OwnInstances.PreferOwnType(body, error));
        }

        return edits.Count == 0 && host.Java.Options.IsJava ? new JavaSemantics(body).Review() : edits;
    }

    private IEnumerable<(ExpressionSyntax Receiver, SimpleNameSyntax Name)> AliasUses() =>
        unit.FieldAliases.Count == 0
            ? []
            : OwnInstances.AliasUses(Tree.GetRoot(), host).Where(use => WasWritten(use.Name));

    // The worker may have written getX() or setX(x), which mean the property and not its field.
    private bool WasWritten(SimpleNameSyntax name)
    {
        var start = name.SpanStart - _offset;
        var isInBody = start >= 0 && start + name.Span.Length <= _text.Current.Length;
        return isInBody && _text.CameFrom(start, name.Identifier.Text);
    }

    private BoundBody Bind(Compilation compilation) => new(compilation.GetSemanticModel(Tree), host, _text, _offset);

    private void Build()
    {
        var (before, after) = new HostSource(unit, host).Around(_text.Current);
        _offset = before.Length;
        Tree = CSharpSyntaxTree.ParseText(before + _text.Current + after, BodyParser.Options);
    }
}
