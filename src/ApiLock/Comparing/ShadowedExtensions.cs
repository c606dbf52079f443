using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Finds the library's own extension method whose calls a new instance method takes. C# looks for extensions only if no
/// instance method fits. The new method is taken to do the same, unless its result says otherwise.
/// </summary>
internal sealed class ShadowedExtensions
{
    private static readonly Finding Undecided = Finding.Undecided(
        "Finding whether it takes the calls of an extension method"
    );

    /// <summary>The baseline's extension methods, by name and then by the type that they extend.</summary>
    private Dictionary<string, ILookup<string, Declaration>>? _extensions;

    public IEnumerable<Finding> TakenBy(Declaration added, Scope scope)
    {
        _extensions ??= Index(scope.Before.Api);
        if (
            !IsPublicInstanceMethod(added)
            || added.IsOverride
            || !_extensions.TryGetValue(added.Name, out var byReceiver)
        )
        {
            return [];
        }

        return scope.Budget.Ask(1 + added.Parameters.Count, () => Losses(added, byReceiver, scope).Take(1), Undecided);
    }

    private static IEnumerable<Finding> Losses(Declaration added, ILookup<string, Declaration> byReceiver, Scope scope)
    {
        var owner = scope.Owner!;
        var receivers = scope.Before.AncestryOf(owner.Id).Names.Prepend(owner.Id).Append("object");
        return from receiver in scope.Budget.Counting(receivers)
            from extension in scope.Budget.Judging(byReceiver[receiver])
            let old = AsInstanceMethod(extension)
            where OverloadRules.TakesCallsAndChangesResult(added, old, scope) && !WasShadowed(old, scope)
            select Finding.Breaking(
                $"Calls of the extension method {extension.Id} now come here once recompiled, and get another type."
            );
    }

    private static bool WasShadowed(Declaration old, Scope scope)
    {
        var owner = scope.Owner!;
        var namesakes = scope.Before.Declared(owner.Id, old.Name).Concat(scope.Before.Inherited(owner, old.Name));
        return scope
            .Budget.Judging(namesakes)
            .Where(IsPublicInstanceMethod)
            .Any(own => OverloadRules.TakesAllCalls(own.Substitute(scope.Renames), old, scope));
    }

    private static bool IsPublicInstanceMethod(Declaration member) =>
        member.Kind == DeclarationKind.Method && !member.Has("static") && !member.Has("protected");

    private static Declaration AsInstanceMethod(Declaration extension) =>
        extension with
        {
            Modifiers = ["public"],
            Parameters = [.. extension.Parameters.Skip(1)],
        };

    private static Dictionary<string, ILookup<string, Declaration>> Index(ApiModel api) =>
        api
            .Declarations.Where(IsPlainExtension)
            .GroupBy(extension => extension.Name)
            .ToDictionary(named => named.Key, named => named.ToLookup(extension => extension.Parameters[0].Type.Name));

    // Which instances a generic extension serves, or one of a generic type, depends on type arguments.
    private static bool IsPlainExtension(Declaration member) =>
        member is { TypeParameters: [], Parameters: [{ Type.Arguments: [] } receiver, ..] }
        && receiver.Modifiers.Contains("this");
}
