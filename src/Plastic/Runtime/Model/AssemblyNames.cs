namespace Plastic.Model;

/// <summary>Tells by its name where an assembly comes from.</summary>
internal static class AssemblyNames
{
    public static bool IsFramework(string name) =>
        name is "System" or "mscorlib" or "netstandard" or "Microsoft.CSharp"
        || name.StartsWith("System.", StringComparison.Ordinal)
        || name.StartsWith("Microsoft.Win32.", StringComparison.Ordinal);

    public static bool IsPlastic(string name) =>
        name is "Plastic" or "Plastic.Abstractions" or "Plastic.LegacyApi" or "Plastic.Bridge";
}
