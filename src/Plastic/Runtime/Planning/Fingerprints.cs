using Plastic.Model;

namespace Plastic.Planning;

/// <summary>Wording for <see cref="Plans.WorkerCall.Fingerprint"/>, which is part of the stored format.</summary>
internal static class Fingerprints
{
    public static string Of(MethodFacts method) =>
        $"{(int)ModifierFlags.Of(method.Flags)} {method.ReturnType} ({TypeNameWriter.List(method.ParameterTypes)}) {TypeNameWriter.List(method.Throws)}";
}
