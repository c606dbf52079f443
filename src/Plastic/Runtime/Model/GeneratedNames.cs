namespace Plastic.Model;

/// <summary>
/// The names by which run-time code and later weaves find generated members. Woven assemblies keep them, so they
/// never change. C# cannot declare a name with a dollar sign, so none clashes.
/// </summary>
internal static class GeneratedNames
{
    public const string SetUp = "$SetUp";
    public const string Resource = "Plastic.Plan";
    public const string ResourcesField = "_componentResources";

    public static string Reader(string field) => "$get_" + field;

    public static string Writer(string field) => "$set_" + field;

    /// <summary>The user's name in a generated one: <c>Add</c> for <c>Add$body</c> and for the lambda <c>&lt;Add&gt;b__0</c>.</summary>
    public static string Original(string name)
    {
        name = name.StartsWith('<') && name.IndexOf('>') is > 1 and var close ? name[1..close].TrimStart('<') : name;
        return name.IndexOf('$') is > 0 and var mark ? name[..mark] : name;
    }
}
