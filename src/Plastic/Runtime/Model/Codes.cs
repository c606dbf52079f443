namespace Plastic.Model;

/// <summary>The codes of problems. docs/errors.md lists them, and the two that MSBuild targets report.</summary>
internal static class Codes
{
    public const string UnreadableFile = "PLA001";
    public const string NotTransformable = "PLA002";
    public const string MissingDependency = "PLA003";
    public const string AlreadyWoven = "PLA004";
    public const string EmptyNamespace = "PLA005";
    public const string WorkerOrder = "PLA006";
    public const string WorkerThrew = "PLA007";
    public const string BadModule = "PLA008";
    public const string NoWeaver = "PLA009";
    public const string ClaimedTwice = "PLA010";
    public const string CannotIntercept = "PLA011";
    public const string FieldTaken = "PLA012";
    public const string WrongType = "PLA013";
    public const string LeftoverAccess = "PLA014";
    public const string CannotChangeMethod = "PLA015";
    public const string BadMember = "PLA016";
    public const string BadInstruction = "PLA017";
    public const string BadBody = "PLA018";
    public const string MixedTypes = "PLA019";
    public const string WrongTime = "PLA020";
    public const string WrongHost = "PLA022";
    public const string NotConstructed = "PLA023";
    public const string NoServiceScope = "PLA024";
    public const string ServiceCycle = "PLA025";
    public const string StartUpDiffers = "PLA030";
    public const string ReachedTooEarly = "PLA031";
    public const string UnknownFormat = "PLA032";
    public const string Output = "PLA033";
    public const string WeaveFailed = "PLA040";
    public const string VisibleField = "PLA101";
    public const string Cache = "PLA102";
    public const string Symbols = "PLA103";
    public const string WovenForOlderWorkers = "PLA104";
    public const string LateWrite = "PLA105";
    public const string UnreachedAttribute = "PLA107";
}
