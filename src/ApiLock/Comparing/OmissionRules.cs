using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>Works out whether overloads have taken the place of a method's defaults.</summary>
internal static class OmissionRules
{
    // Each optional parameter doubles the ways to call a method.
    private const int MaxOptionalParameters = 8;

    /// <summary>Whether every call that omitted arguments of a method still has an overload that fits.</summary>
    public static bool AreCovered(Declaration before, Declaration after, Scope scope) =>
        AreCovered(before, after, scope, (_, _) => true);

    /// <summary>The same, and that overload has no other default for an argument that the call omits.</summary>
    public static bool AreCoveredAlike(Declaration before, Declaration after, Scope scope) =>
        AreCovered(before, after, scope, (omitted, overload) =>
            overload.Parameters.All(parameter =>
                parameter.Name != omitted.Name || ParameterRules.HaveSameDefault(omitted, parameter, scope)
            )
        );

    private static bool AreCovered(
        Declaration before,
        Declaration after,
        Scope scope,
        Func<Parameter, Declaration, bool> suits
    )
    {
        if (scope.Owner is not { } owner || before.IsType || Optional(before).Count > MaxOptionalParameters)
        {
            return false;
        }

        var calls = scope.Members.CallsNow(owner, after.Name, scope, overload =>
            IsObsoleteAsError(overload) ? [] : Calls(overload, scope)
        );
        bool IsCovered(string call, IEnumerable<Parameter> omitted) =>
            calls[call]
                .Where(overload => before.Has("protected") || !overload.Has("protected"))
                .Any(overload => omitted.All(parameter => suits(parameter, overload)));

        return Calls(before, scope)
            .Zip(Omissions(Optional(before)))
            .Skip(1)
            .All(call => IsCovered(call.First, call.Second));
    }

    private static List<Parameter> Optional(Declaration method) =>
        [.. method.Parameters.Where(parameter => parameter.IsOptional)];

    private static bool IsObsoleteAsError(Declaration method) =>
        method.Attributes.Any(use =>
            use is { Name: "System.Obsolete", Arguments: [_, { Name: null, Text: "true" }, ..] }
        );

    // A text for each way to call the method, equal for calls with the same arguments and result.
    // The first omits nothing.
    private static IEnumerable<string> Calls(Declaration method, Scope scope)
    {
        string Describe(Parameter parameter) =>
            $"{string.Join(' ', parameter.Modifiers)} {scope.Identity(parameter.Type)} {parameter.Name}";

        var result = method.Type is null ? "" : scope.Identity(method.Type);
        var start = $"{method.Has("static")} {method.TypeParameters.Count} {result}";
        return Omissions(Optional(method))
            .Select(omitted => $"{start}({string.Join(',', method.Parameters.Except(omitted).Select(Describe))})");
    }

    // Every subset of the optional parameters, or just the trailing ones where there are too many.
    private static IEnumerable<IEnumerable<Parameter>> Omissions(List<Parameter> optional) =>
        optional.Count > MaxOptionalParameters
            ? Enumerable.Range(0, optional.Count + 1).Select(optional.TakeLast)
            : Enumerable
                .Range(0, 1 << optional.Count)
                .Select(bits => optional.Where((_, position) => (bits & (1 << position)) != 0));
}
