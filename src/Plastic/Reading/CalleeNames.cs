using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using Mono.Cecil;
using Plastic.Escapes;
using MethodDefinition = Mono.Cecil.MethodDefinition;

namespace Plastic.Reading;

/// <summary>Lists the names of the methods that a module's methods call, and leaves unread bodies unread.</summary>
internal sealed class CalleeNames(byte[] image) : IDisposable
{
    private readonly PEReader _file = new(ImmutableCollectionsMarshal.AsImmutableArray(image));
    private readonly Dictionary<int, string> _byToken = [];

    private MetadataReader Metadata => field ??= _file.GetMetadataReader();

    /// <summary>A method whose address is taken counts as called.</summary>
    public List<string> In(MethodDefinition method)
    {
        if (method.HasUnreadBody())
        {
            var code = _file.GetMethodBody(method.RVA).GetILBytes()!;
            return IlCode.MethodTokens(code).ConvertAll(NameOf);
        }

        var names = new List<string>();
        foreach (var instruction in method.Body.Instructions)
        {
            if (instruction.Operand is MethodReference callee)
            {
                names.Add(callee.Name);
            }
        }

        return names;
    }

    public void Dispose() => _file.Dispose();

    private string NameOf(int token)
    {
        if (!_byToken.TryGetValue(token, out var name))
        {
            name = Metadata.GetString(NameOf(MetadataTokens.EntityHandle(token)));
            _byToken[token] = name;
        }

        return name;
    }

    private StringHandle NameOf(EntityHandle method) =>
        method.Kind switch
        {
            HandleKind.MethodDefinition => Metadata.GetMethodDefinition((MethodDefinitionHandle)method).Name,
            HandleKind.MemberReference => Metadata.GetMemberReference((MemberReferenceHandle)method).Name,
            _ => NameOf(Metadata.GetMethodSpecification((MethodSpecificationHandle)method).Method),
        };
}
