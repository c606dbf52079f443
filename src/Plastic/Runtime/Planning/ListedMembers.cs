using Plastic.Model;

namespace Plastic.Planning;

/// <summary>Decides which of a class's members workers see, and in what order.</summary>
internal static class ListedMembers
{
    /// <summary>The fields that somebody wrote, by name. The names of generated fields have '&lt;' or '$'.</summary>
    public static IEnumerable<FieldFacts> Fields(MemberFacts members) =>
        members
            .Fields.Where(field => field.Name[0] != '<' && !field.Name.Contains('$'))
            .OrderBy(field => field.Name, StringComparer.Ordinal);

    /// <summary>The methods that somebody wrote, by name and then with the most parameters first.</summary>
    public static MethodFacts[] Methods(MemberFacts members)
    {
        // The name of a lambda or local function starts with '<'. The name of a method that explicitly implements a
        // generic interface has that character too, but never in front.
        var written = Array.FindAll(members.Methods, method => !method.IsConstructor && method.Name[0] != '<');
        Array.Sort(written, Compare);
        return written;
    }

    /// <summary>The instance constructors, without the one that the compiler writes to copy a record.</summary>
    public static MethodFacts[] Constructors(MemberFacts members)
    {
        const string Generated = "System.Runtime.CompilerServices.CompilerGeneratedAttribute";
        var written = Array.FindAll(members.Methods, method =>
            method.Name == ".ctor" && !AttributeFacts.Has(method.Attributes, Generated)
        );
        Array.Sort(written, Compare);
        return written;
    }

    private static int Compare(MethodFacts first, MethodFacts second)
    {
        if (first.Name != second.Name)
        {
            return string.CompareOrdinal(first.Name, second.Name);
        }

        if (first.Parameters.Length != second.Parameters.Length)
        {
            return second.Parameters.Length - first.Parameters.Length;
        }

        return string.CompareOrdinal(first.ShortText + first.ReturnType, second.ShortText + second.ReturnType);
    }
}
