using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;

namespace Plastic.Tool.Api.Reading;

/// <summary>Refuses metadata that would make Cecil recurse until the stack is exhausted.</summary>
internal static class MetadataLimits
{
    /// <exception cref="LimitException">Types are nested too deeply, or a signature is too long.</exception>
    public static void Check(MetadataReader metadata)
    {
        foreach (var type in metadata.TypeDefinitions)
        {
            var depth = 0;
            for (var outer = type; !outer.IsNil; outer = metadata.GetTypeDefinition(outer).GetDeclaringType())
            {
                Limits.CheckNesting(depth++);
            }
        }

        foreach (var type in metadata.TypeReferences)
        {
            var depth = 0;
            EntityHandle outer = type;
            while (outer is { Kind: HandleKind.TypeReference, IsNil: false })
            {
                Limits.CheckNesting(depth++);
                outer = metadata.GetTypeReference((TypeReferenceHandle)outer).ResolutionScope;
            }
        }

        if (Signatures(metadata).Any(blob => metadata.GetBlobReader(blob).Length > Limits.SignatureBytes))
        {
            throw new LimitException($"a signature takes more than {Limits.SignatureBytes} bytes");
        }
    }

    private static IEnumerable<BlobHandle> Signatures(MetadataReader metadata)
    {
        var specifications = Enumerable
            .Range(1, metadata.GetTableRowCount(TableIndex.TypeSpec))
            .Select(MetadataTokens.TypeSpecificationHandle);
        return
        [
            .. specifications.Select(handle => metadata.GetTypeSpecification(handle).Signature),
            .. metadata.FieldDefinitions.Select(handle => metadata.GetFieldDefinition(handle).Signature),
            .. metadata.MethodDefinitions.Select(handle => metadata.GetMethodDefinition(handle).Signature),
            .. metadata.PropertyDefinitions.Select(handle => metadata.GetPropertyDefinition(handle).Signature),
            .. metadata.MemberReferences.Select(handle => metadata.GetMemberReference(handle).Signature),
        ];
    }
}
