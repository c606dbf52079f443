using System.Text;
using Pages.Host;

namespace Pages.Components;

/// <summary>An element around its body, which is left out while it is not shown.</summary>
public class Element
{
    [Parameter]
    private string _tag = "p";

    [Parameter]
    private bool _shown = true;

    [BeginRender]
    internal bool Open(StringBuilder writer)
    {
        writer.Append('<').Append(_tag).Append('>');
        return _shown;
    }

    [AfterRender]
    internal void Close(StringBuilder writer) => writer.Append("</").Append(_tag).Append('>');
}
