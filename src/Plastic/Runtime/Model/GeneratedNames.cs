namespace Plastic.Model;

/// <summary>
/// The names by which run-time code and later weaves find generated members. Woven assemblies keep them, so they
/// never change. C# cannot declare a name with a dollar sign, so none clashes.
/// </summary>
internal static class GeneratedNames
{
    public const string SetUp = "$SetUp";
    public const string Context = "$Context";
    public const string New = "$New";
    public const string Resource = "Plastic.Plan";
    public const string WovenAttribute = "Plastic.Runtime.WovenAttribute";
    public const string ResourcesField = "_componentResources";

    private const string BackingFieldEnd = ">k__BackingField";

    public static string Reader(string field) => "$get_" + field;

    public static string Writer(string field) => "$set_" + field;

    public static string StaticReader(string field) => "$read_" + field;

    public static string StaticWriter(string field) => "$write_" + field;

    /// <summary>The method that gives the code of a handle which goes through a field's reader and writer.</summary>
    public static string AccessorHandle(string field) => "$access_" + field;

    /// <summary>The method that gives the code of a handle which reaches a field's storage.</summary>
    public static string StorageHandle(string field) => "$storage_" + field;

    /// <summary>The method that gives the code of a method's handle: <c>$call_Add(int, int)int</c>.</summary>
    public static string MethodHandle(string method, MethodFacts signature) =>
        $"$call_{method}({TypeNameWriter.List(signature.ParameterTypes)}){signature.ReturnType}";

    /// <summary>The field of a woven assembly's anchor class that has a module's type.</summary>
    public static string ModuleField(TypeRef module) => "$module_" + module.Name + "," + module.Assembly;

    /// <summary>The field that the C# compiler gives an auto-property.</summary>
    public static string BackingField(string property) => $"<{property}{BackingFieldEnd}";

    /// <summary>
    /// The user's name in a generated one: <c>Add</c> for <c>Add$body</c>, and for the lambda <c>&lt;Add&gt;b__0</c>.
    /// </summary>
    public static string Original(string name)
    {
        var close = name.IndexOf('>');
        if (name.StartsWith('<') && close > 1)
        {
            name = name[1..close].TrimStart('<');
        }

        var mark = name.IndexOf('$');
        return mark > 0 ? name[..mark] : name;
    }

    /// <summary>
    /// What users call a field: for the storage of an auto-property or a captured parameter, its name.
    /// </summary>
    public static string OfStorage(string field)
    {
        var isStorage =
            field.EndsWith(BackingFieldEnd, StringComparison.Ordinal) || field.EndsWith(">P", StringComparison.Ordinal);
        return field.StartsWith('<') && isStorage ? field[1..field.LastIndexOf('>')] : field;
    }
}
