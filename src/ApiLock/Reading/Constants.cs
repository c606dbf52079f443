using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Mono.Cecil;
using Plastic.Tool.Api.Model;
using FieldDefinition = Mono.Cecil.FieldDefinition;
using ModuleDefinition = Mono.Cecil.ModuleDefinition;

namespace Plastic.Tool.Api.Reading;

/// <summary>
/// Reads the values of constants and defaults. Cecil gives U+FFFD for each unpaired surrogate, so a string with that
/// character is read again from the assembly's bytes.
/// </summary>
/// <param name="keepsSurrogates">False to read strings as a baseline without unpaired surrogates has them.</param>
internal sealed class Constants(bool keepsSurrogates)
{
    private static readonly ConditionalWeakTable<ModuleDefinition, byte[]> Images = [];

    public static void Register(ModuleDefinition module, byte[] image) => Images.Add(module, image);

    public object? Of(FieldDefinition field) => Of(field, field.Module);

    public object? Of(ParameterDefinition parameter) => Of(parameter, (parameter.Method as MethodReference)?.Module);

    private static string ReadString(byte[] image, MetadataToken owner)
    {
        using var file = new PEReader(ImmutableCollectionsMarshal.AsImmutableArray(image));
        var metadata = file.GetMetadataReader();
        var row = (int)owner.RID;
        var constant =
            owner.TokenType == TokenType.Field
                ? metadata.GetFieldDefinition(MetadataTokens.FieldDefinitionHandle(row)).GetDefaultValue()
                : metadata.GetParameter(MetadataTokens.ParameterHandle(row)).GetDefaultValue();
        var blob = metadata.GetBlobReader(metadata.GetConstant(constant).Value);
        return blob.ReadUTF16(blob.Length);
    }

    private object? Of(IConstantProvider owner, ModuleDefinition? module)
    {
        var mayBeReplaced = owner.Constant is string text && text.Contains(ApiModel.ReplacementCharacter);
        if (keepsSurrogates && mayBeReplaced && module is not null && Images.TryGetValue(module, out var image))
        {
            return ReadString(image, owner.MetadataToken);
        }

        return owner.Constant;
    }
}
