using System.Reflection;
using Mono.Cecil;
using MethodBody = Mono.Cecil.Cil.MethodBody;

namespace Plastic.Reading;

/// <summary>
/// Handles the bodies that Cecil has not yet turned into instructions. It copies such a body's bytes when it writes,
/// which takes a fraction of the time and memory. Cecil has no public way to tell or to move one, so this uses two of
/// its private fields. With a version that lacks them, every body counts as read.
/// </summary>
internal static class UnreadBodies
{
    private const int UnusedRow = 0xFFFFFF;

    private static readonly FieldInfo? BodyField = Find("body", typeof(MethodBody));
    private static readonly FieldInfo? AddressField = Find("rva", typeof(uint));

    public static bool HasUnreadBody(this MethodDefinition method) =>
        BodyField is not null && AddressField is not null && method.RVA != 0 && BodyField.GetValue(method) is null;

    /// <summary>Gives a method the body that is at this address of its module's file.</summary>
    public static void Give(MethodDefinition method, int address)
    {
        BodyField!.SetValue(method, null);
        AddressField!.SetValue(method, (uint)address);

        // Reading the body would give a new type parameter the number of a row that the body names, and with it the
        // constraints of whichever type parameter has that number: https://github.com/jbevain/cecil/issues/953
        foreach (var parameter in method.GenericParameters.Where(parameter => parameter.MetadataToken.RID == 0))
        {
            parameter.MetadataToken = new MetadataToken(TokenType.GenericParam, UnusedRow);
        }
    }

    private static FieldInfo? Find(string name, Type type)
    {
        var field = typeof(MethodDefinition).GetField(name, BindingFlags.Instance | BindingFlags.NonPublic);
        return field?.FieldType == type ? field : null;
    }
}
