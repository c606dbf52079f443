using System.Text;
using Pages.Host;

namespace Pages.Components;

/// <summary>A mixin that puts a list around its component.</summary>
public class Border
{
    private readonly string _tag = "ul";

    /// <summary>How many items the component has rendered.</summary>
    public int Count { get; set; }

    [BeginRender]
    internal void Open(StringBuilder writer) => writer.Append('<').Append(_tag).Append('>');

    [AfterRender]
    internal void Close(StringBuilder writer) =>
        writer.Append("</").Append(_tag).Append("> ").Append(Count).Append(" in all");
}
