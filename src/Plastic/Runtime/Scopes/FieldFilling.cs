namespace Plastic.Scopes;

/// <summary>
/// Marks the time in which a worker computes a field's value or conduit. The field keeps the result, so services
/// that are fetched meanwhile must not belong to the ambient scope.
/// </summary>
internal static class FieldFilling
{
    [ThreadStatic]
    private static AmbientScope? _fillingIn;

    /// <summary>Whether this thread is computing a field, and has not entered a scope of its own to do so.</summary>
    public static bool IsUnderWay(AmbientScope scope) => _fillingIn == scope;

    public static T Compute<T>(Func<IInstanceContext, T> compute, IInstanceContext context) =>
        AmbientScope.Innermost is { } scope ? ComputeIn(scope, compute, context) : compute(context);

    private static T ComputeIn<T>(AmbientScope scope, Func<IInstanceContext, T> compute, IInstanceContext context)
    {
        var outer = _fillingIn;
        _fillingIn = scope;
        try
        {
            return compute(context);
        }
        finally
        {
            _fillingIn = outer;
        }
    }
}
