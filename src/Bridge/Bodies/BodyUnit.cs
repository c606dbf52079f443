using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Plastic.Bridge.Bodies.Java;
using Plastic.Extensibility;

namespace Plastic.Bridge.Bodies;

/// <summary>One body on its way from the worker's text to a syntax tree that compiles.</summary>
internal sealed class BodyUnit(SourceUnit unit, HostClass host)
{
    private static readonly CSharpParseOptions Options = new(LanguageVersion.Latest, DocumentationMode.None);

    private readonly BodyText _text = new(unit.Body.Text);
    private int _offset;

    public SyntaxTree Tree { get; private set; } = null!;

    public bool HasFailed { get; private set; }

    /// <summary>Whether the text may need a change even if it compiles.</summary>
    public bool NamesAliases => AliasUses().Any();

    /// <summary>Replaces the placeholders and makes the text parse. Returns false if it has reported why it cannot.</summary>
    public bool Prepare()
    {
        var error = Placeholders.Replace(_text, host) ?? Parse();
        if (error is not null)
        {
            unit.ReportError(error);
            return false;
        }

        Build();
        return true;
    }

    /// <summary>Changes the text where the errors show a Java spelling or an await. Returns false if there was nothing to change.</summary>
    public bool Repair(SemanticModel model, IReadOnlyList<Diagnostic> errors)
    {
        var awaits =
            !host.IsAsync
            && host.Role == SourceRole.Implementation
            && errors.Any(error =>
                error.Id is "CS4032" or "CS4033"
                || error.Location.SourceTree!.GetText().ToString(error.Location.SourceSpan) == "await"
            );
        host.IsAsync |= awaits;
        var spellings = new JavaSpellings(model, host);
        var fields = AliasUses()
            .SelectMany(use => OwnInstances.ReachField(model, host, use.Receiver, use.Name))
            .ToList();
        var edits =
            awaits ? []
            : fields.Count > 0 ? fields
            : errors
                .Where(InBody)
                .SelectMany(error =>
                    spellings
                        .Repair(error)
                        .Concat(MendCast(model, error))
                        .Concat(DropValue(error))
                        .Concat(OwnInstances.PreferOwnType(model, host, error))
                );
        if (
            !_text.Apply(edits.Select(edit => edit with { Start = edit.Start - _offset, End = edit.End - _offset }))
            && !awaits
        )
        {
            return false;
        }

        Build();
        return true;
    }

    public void Report(IEnumerable<Diagnostic> errors, SemanticModel? model = null)
    {
        foreach (var error in errors.OrderByDescending(InBody).ThenBy(error => error.Location.SourceSpan.Start).Take(5))
        {
            HasFailed = true;
            var message = error.GetMessage(CultureInfo.InvariantCulture);
            unit.ReportError(
                error.Id switch
                {
                    "CS0165" when message.Contains(HostClass.FallThrough, StringComparison.Ordinal) => _text.Show(
                        int.MaxValue,
                        "The text of a catch must return or throw."
                    ),
                    "CS0122"
                        when model
                            ?.GetSymbolInfo(
                                Tree.GetRoot().FindNode(error.Location.SourceSpan, getInnermostNodeForTie: true)
                            )
                            .CandidateSymbols
                            is [{ DeclaredAccessibility: Accessibility.Private } member] =>
                        $"The body uses {member.ContainingType.ToDisplayString()}.{member.Name}, which is private to another class. {_text.Show(error.Location.SourceSpan.Start - _offset, Reword(message, error.Id))}",
                    "CS0161" when !InBody(error) => _text.Show(int.MaxValue, "Not every path returns a value."),
                    _ => _text.Show(error.Location.SourceSpan.Start - _offset, Reword(message, error.Id)),
                }
            );
        }
    }

    /// <summary>The host's base is the real class, so a member found there that overrides nothing is not the one meant.</summary>
    public void CheckBaseAccess(Compilation compilation)
    {
        foreach (
            var access in _text.Current.Contains("base", StringComparison.Ordinal)
                ? Tree.GetRoot().DescendantNodes().OfType<BaseExpressionSyntax>()
                : []
        )
        {
            if (
                compilation.GetSemanticModel(Tree).GetSymbolInfo(access.Parent!).Symbol is { IsOverride: false } member
                && SymbolEqualityComparer.Default.Equals(
                    member.ContainingType.OriginalDefinition,
                    host.Class.OriginalDefinition
                )
            )
            {
                unit.ReportError(
                    _text.Show(
                        access.SpanStart - _offset,
                        $"{member.Name} is this class's own member. To reach one that it hides, cast this to the base class."
                    )
                );
            }
        }
    }

    // Chains such as a + b + c, a.B().C() and else-if are long, not deep.
    private static bool Nests(SyntaxNode node) =>
        node
            is BlockSyntax
                or PrefixUnaryExpressionSyntax
                or CastExpressionSyntax
                or AnonymousFunctionExpressionSyntax
                or ConditionalExpressionSyntax
                or TypeArgumentListSyntax
                or AssignmentExpressionSyntax
                or StatementSyntax { Parent: StatementSyntax and not BlockSyntax };

    private static SyntaxNode? TooDeep(SyntaxNode node, int depth) =>
        depth > BodyLimits.MaxDepth + 2
            ? node
            : node.ChildNodes()
                .Select(child => TooDeep(child, depth + (Nests(child) ? 1 : 0)))
                .FirstOrDefault(found => found is not null);

    private bool InBody(Diagnostic error) =>
        error.Location.SourceSpan.Start >= _offset && error.Location.SourceSpan.Start < _offset + _text.Current.Length;

    /// <summary>Parses the text as one block, so that nothing in it can close the method around it.</summary>
    private string? Parse()
    {
        StatementSyntax Block() =>
            SyntaxFactory.ParseStatement($"{{\n{_text.Current}\n}}", options: Options, consumeFullText: true);

        // A missing brace is most often the consequence of another error.
        static Diagnostic? FirstError(SyntaxNode node) =>
            node.GetDiagnostics()
                .Where(found => found.Severity == DiagnosticSeverity.Error)
                .MinBy(found => (found.Id == "CS1513", found.Location.SourceSpan.Start));
        const int Opening = 2;

        // An open comment belongs to the end of the file, which is no part of the block.
        if (
            _text.Current.Contains("/*", StringComparison.Ordinal)
            && SyntaxFactory
                .ParseTokens(_text.Current, options: Options)
                .SelectMany(token => token.LeadingTrivia.Concat(token.TrailingTrivia))
                .FirstOrDefault(trivia => trivia.GetDiagnostics().Any(found => found.Id == "CS1035"))
                is { RawKind: not 0 } comment
        )
        {
            return _text.Show(comment.SpanStart, "The comment is not closed: '*/' expected (CS1035).");
        }

        var block = Block();
        if (
            FirstError(block) is not null
            && _text.Apply(JavaSyntax.Repair(_text.Current, name => !host.Class.GetMembers(name).IsEmpty))
        )
        {
            block = Block();
        }

        if (TooDeep(block, 0) is { } deep)
        {
            return _text.Show(deep.SpanStart - Opening, $"The body is refused: {BodyLimits.TooDeep}.");
        }

        if (FirstError(block) is { } error)
        {
            return _text.Show(
                error.Location.SourceSpan.Start - Opening,
                Reword(error.GetMessage(CultureInfo.InvariantCulture), error.Id)
            );
        }

        _text.Apply(
            OwnInstances
                .CastThis(block, host, Opening)
                .Concat(host.Method.ReturnsVoid ? Placeholders.Discards(block, Opening) : [])
        );
        return null;
    }

    // A name that came from a getter or a setter means the property.
    private IEnumerable<(ExpressionSyntax Receiver, SimpleNameSyntax Name)> AliasUses() =>
        unit.FieldAliases.Count == 0
            ? []
            : OwnInstances
                .AliasUses(Tree.GetRoot(), host)
                .Where(use =>
                    use.Name.SpanStart >= _offset
                    && use.Name.Span.End <= _offset + _text.Current.Length
                    && _text.CameFrom(use.Name.SpanStart - _offset, use.Name.Identifier.Text)
                );

    // A call can be a statement, but the property or cast that it has become cannot.
    private IEnumerable<Edit> DropValue(Diagnostic error) =>
        error.Id == "CS0201"
        && Tree.GetRoot().FindNode(error.Location.SourceSpan).Parent is ExpressionStatementSyntax statement
        && _text.FollowedCall(statement.SemicolonToken.SpanStart - _offset)
            ?
            [
                new Edit(statement.SpanStart, statement.SpanStart, "{ var __dropped = "),
                new Edit(statement.SemicolonToken.SpanStart, statement.Span.End, "; }"),
            ]
            : [];

    private IEnumerable<Edit> MendCast(SemanticModel model, Diagnostic error) =>
        error.Id == "CS0030"
        && Tree.GetRoot().FindNode(error.Location.SourceSpan, getInnermostNodeForTie: true) is CastExpressionSyntax cast
        && (_text.CameFrom(cast.Type.SpanStart - _offset, "$r") || _text.CameFrom(cast.Type.SpanStart - _offset, "$w"))
            ? Placeholders.Convert(model, cast)
            : [];

    private string Reword(string message, string id)
    {
        message = Regex.Replace(message, @"([\w.]+\.)?__Host\d+__Body\d+(<[^>]*>)?(\.__Body\d+)?", host.Class.Name);
        return $"{Placeholders.Restore(message).TrimEnd('.')} ({id}).";
    }

    private void Build()
    {
        var (before, after) = host.Around(_text.Current);
        (_offset, Tree) = (before.Length, CSharpSyntaxTree.ParseText(before + _text.Current + after, Options));
    }
}
