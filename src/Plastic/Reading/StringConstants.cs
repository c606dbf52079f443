using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using Mono.Cecil;

namespace Plastic.Reading;

/// <summary>
/// Reads a string constant exactly. Cecil turns half a surrogate pair into the replacement character.
/// </summary>
internal static class StringConstants
{
    /// <param name="member">A field or a parameter that has a constant.</param>
    /// <param name="image">Gives the assembly that it was read from.</param>
    public static object? ExactValueOf(IConstantProvider member, Func<byte[]> image)
    {
        var mayHaveChanged = member.Constant is string text && text.Contains('\uFFFD');
        if (!mayHaveChanged || member.MetadataToken.RID == 0)
        {
            return member.Constant;
        }

        using var file = new PEReader(new MemoryStream(image(), writable: false));
        var reader = file.GetMetadataReader();
        var row = (int)member.MetadataToken.RID;
        var constant =
            member.MetadataToken.TokenType == TokenType.Field
                ? reader.GetFieldDefinition(MetadataTokens.FieldDefinitionHandle(row)).GetDefaultValue()
                : reader.GetParameter(MetadataTokens.ParameterHandle(row)).GetDefaultValue();
        return new string(MemoryMarshal.Cast<byte, char>(reader.GetBlobBytes(reader.GetConstant(constant).Value)));
    }
}
