using System.Reflection;
using Plastic.Abstractions;

namespace Plastic.Model;

/// <summary>Translates between <see cref="Modifiers"/> and metadata's flags.</summary>
internal static class ModifierFlags
{
    private const Modifiers Visibility =
        Modifiers.Public | Modifiers.Private | Modifiers.Protected | Modifiers.Internal;

    // Indexed by metadata's access code, which fields and methods share.
    private static readonly Modifiers[] ByAccess =
    [
        Modifiers.Private,
        Modifiers.Private,
        Modifiers.Private | Modifiers.Protected,
        Modifiers.Internal,
        Modifiers.Protected,
        Modifiers.Protected | Modifiers.Internal,
        Modifiers.Public,
        Modifiers.Public,
    ];

    public static Modifiers Of(FieldAttributes flags) =>
        ByAccess[(int)(flags & FieldAttributes.FieldAccessMask)]
        | ((flags & FieldAttributes.Static) != 0 ? Modifiers.Static : 0)
        | ((flags & (FieldAttributes.InitOnly | FieldAttributes.Literal)) != 0 ? Modifiers.Final : 0);

    public static Modifiers Of(MethodAttributes flags)
    {
        var isSealedOverride = (flags & (MethodAttributes.Final | MethodAttributes.NewSlot)) == MethodAttributes.Final;
        return ByAccess[(int)(flags & MethodAttributes.MemberAccessMask)]
            | ((flags & MethodAttributes.Static) != 0 ? Modifiers.Static : 0)
            | ((flags & MethodAttributes.Abstract) != 0 ? Modifiers.Abstract : 0)
            | (isSealedOverride ? Modifiers.Final : 0);
    }

    public static Modifiers Of(TypeFacts type)
    {
        Modifiers inheritance = type switch
        {
            { IsStatic: true } => Modifiers.Static,
            { IsAbstract: true } => Modifiers.Abstract,
            { IsSealed: true } => Modifiers.Final,
            _ => 0,
        };
        var visibility = (type.Flags & TypeAttributes.VisibilityMask) switch
        {
            TypeAttributes.Public or TypeAttributes.NestedPublic => Modifiers.Public,
            TypeAttributes.NestedPrivate => Modifiers.Private,
            TypeAttributes.NestedFamily => Modifiers.Protected,
            TypeAttributes.NestedFamORAssem => Modifiers.Protected | Modifiers.Internal,
            TypeAttributes.NestedFamANDAssem => Modifiers.Private | Modifiers.Protected,
            _ => Modifiers.Internal,
        };
        return inheritance | visibility;
    }

    /// <summary>Metadata's access code, or -1 if the modifiers contradict each other.</summary>
    public static int AccessOf(Modifiers modifiers)
    {
        var wanted = (modifiers & Visibility) == 0 ? Modifiers.Internal : modifiers & Visibility;
        for (var access = 1; access < ByAccess.Length; access++)
        {
            if (ByAccess[access] == wanted)
            {
                return access;
            }
        }

        return -1;
    }

    /// <summary>The keywords, each followed by a space.</summary>
    public static string Text(Modifiers modifiers)
    {
        string Word(Modifiers flag, string word) => (modifiers & flag) != 0 ? word : "";
        return Word(Modifiers.Public, "public ")
            + Word(Modifiers.Private, "private ")
            + Word(Modifiers.Protected, "protected ")
            + Word(Modifiers.Internal, "internal ")
            + Word(Modifiers.Static, "static ")
            + Word(Modifiers.Abstract, "abstract ")
            + Word(Modifiers.Final, "final ");
    }
}
