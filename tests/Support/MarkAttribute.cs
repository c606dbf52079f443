namespace Plastic.Testing;

/// <summary>An attribute that fixtures and tests share.</summary>
[AttributeUsage(AttributeTargets.All)]
public class MarkAttribute(string text = "") : Attribute
{
    public string Text { get; } = text;

    public int[] Numbers { get; set; }

    public DayOfWeek Day { get; set; }

    public Type Type { get; set; }

    public object Any { get; set; }
}
