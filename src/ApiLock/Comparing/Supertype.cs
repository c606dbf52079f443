using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Comparing;

/// <summary>A base class or an interface, as one of its subtypes sees it.</summary>
/// <param name="Type">Its name, with the type arguments filled in.</param>
/// <param name="Entry">Its declaration, or null if its assembly is missing.</param>
/// <param name="Arguments">What stands for its type parameters.</param>
internal sealed record Supertype(TypeShape Type, TypeEntry? Entry, TypeArguments Arguments)
{
    public bool IsInterface => Entry?.Header.Kind == DeclarationKind.Interface;

    /// <summary>Its members by name, without the type arguments filled in.</summary>
    public ILookup<string, Declaration> Members =>
        Entry?.Members.Value ?? Array.Empty<Declaration>().ToLookup(member => member.Name);

    public IEnumerable<Declaration> MembersNamed(string name) =>
        Members[name].Where(member => member.Kind != DeclarationKind.Constructor).Select(Instantiate);

    /// <summary>Fills in the type arguments of a type that it names.</summary>
    public TypeShape Instantiate(TypeShape named)
    {
        var text = named.Arguments.Count == 0 ? named.Text : Arguments.ApplyTo(named.Text);
        Limits.CheckTypeName(text);
        return text == named.Text ? named : TypeShape.Parse(text);
    }

    /// <summary>Fills in the type arguments of one of its members.</summary>
    public Declaration Instantiate(Declaration member)
    {
        // A method's own type parameter must not be confused with one of the subtype's that has the same name.
        var renames = member
            .TypeParameters.Where(own => !Arguments.ChangesNothing && Arguments.Mentions(own.Name))
            .Select(own => new TypeArguments.Argument(own.Name, own.Name + "_"));
        return member.IsType ? member : member.Substitute(Arguments.With(renames));
    }
}
