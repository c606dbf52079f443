using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plastic.Bridge.Bodies.Java;

/// <summary>In Java a case that does not jump runs on into the next, or out of the switch.</summary>
internal static class JavaSwitches
{
    public static IEnumerable<Edit> FallThrough(SwitchSectionSyntax? section)
    {
        if (section?.Parent is not SwitchStatementSyntax { Sections: var sections })
        {
            return [];
        }

        var jump = sections.ElementAtOrDefault(sections.IndexOf(section) + 1)?.Labels[0] switch
        {
            null => " break;",
            DefaultSwitchLabelSyntax => " goto default;",
            CaseSwitchLabelSyntax label => $" goto case {label.Value.WithoutTrivia()};",
            _ => null,
        };
        return jump is null ? [] : [Edit.After(section, jump)];
    }
}
