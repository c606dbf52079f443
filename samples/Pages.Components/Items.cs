using System.Text;
using Pages.Host;

namespace Pages.Components;

/// <summary>Numbered elements in a list. It inherits the phases and parameters of an element.</summary>
public class Items : Element
{
    [Mixin]
    private Border _border = null!;

    [Parameter]
    private int _count = 1;

    private int _number;

    [BeginRender]
    internal void Number(StringBuilder writer) => writer.Append(++_number).Append(". ");

    [AfterRender]
    internal bool IsLast()
    {
        _border.Count = _number;
        return _number >= _count;
    }
}
