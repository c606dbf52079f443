using Plastic.Model;

namespace Plastic.Planning;

/// <summary>
/// Wording for <see cref="Plans.WorkerCall.Fingerprint"/>. Start-up reports a change to it as another call.
/// </summary>
internal static class Fingerprints
{
    public static string Of(MethodFacts method)
    {
        var modifiers = (int)ModifierFlags.Of(method.Flags);
        var parameters = TypeNameWriter.List(method.ParameterTypes);
        return $"{modifiers} {method.ReturnType} ({parameters}) {TypeNameWriter.List(method.Throws)}";
    }
}
