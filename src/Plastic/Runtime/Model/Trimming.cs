namespace Plastic.Model;

/// <summary>The reasons why some reflection is safe in a trimmed or NativeAOT program.</summary>
internal static class Trimming
{
    public const string KeptByWeaver =
        "A woven assembly tells the trimmer to keep its modules, the classes that it changed, and their attributes.";

    public const string AlreadyNamed =
        "The type is built from one that a kept signature or attribute names, so the program has it already.";

    public const string LoadTimeOnly = "Only Plastic.Core reaches this code, and it cannot be trimmed.";

    public const string OnlyCompares = "An interface that was trimmed away is one that nothing can be assigned to.";
}
