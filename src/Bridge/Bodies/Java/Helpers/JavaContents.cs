using System.Collections;

namespace Plastic.Bridge.Bodies.Java.Helpers;

/// <summary>The <c>equals</c> and <c>toString</c> of Java's collections.</summary>
internal static class JavaContents
{
    public static bool AreEqual(IEnumerable collection, object? other) =>
        Match(JavaObjects.Receiver(collection), other);

    public static string Print(IEnumerable collection) =>
        JavaFormat.Format("%s", new object[] { JavaObjects.Receiver(collection) });

    private static bool Match(object? left, object? right)
    {
        if (Equals(left, right))
        {
            return true;
        }

        if (left is IDictionary map && right is IDictionary other)
        {
            bool IsInOther(object key) => other.Contains(key) && Match(map[key], other[key]);
            return map.Count == other.Count && map.Keys.Cast<object>().All(IsInOther);
        }

        if (left is JavaEntry entry && right is JavaEntry twin)
        {
            return Match(entry.Key, twin.Key) && Match(entry.Value, twin.Value);
        }

        if (ElementsOf(left) is not { } these || ElementsOf(right) is not { } those)
        {
            return false;
        }

        if (these.Count != those.Count || (left is IList) != (right is IList))
        {
            return false;
        }

        if (left is IList)
        {
            return these.Zip(those, Match).All(isEqual => isEqual);
        }

        return these.Except(those).All(element => those.Exists(candidate => Match(element, candidate)));
    }

    /// <summary>Null for what is no list or set in Java.</summary>
    private static List<object?>? ElementsOf(object? value) =>
        value is IEnumerable items and not (string or Array or IDictionary) ? items.Cast<object?>().ToList() : null;
}
