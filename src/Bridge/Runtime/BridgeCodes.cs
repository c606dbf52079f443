namespace Plastic.Bridge;

/// <summary>The codes of the bridge's own problems. docs/errors.md lists them.</summary>
internal static class BridgeCodes
{
    public const string VisibleField = "PLA021";
    public const string JavaCasedTwin = "PLA108";
    public const string SkippedField = "PLA109";
}
