using System.Runtime.InteropServices;
using System.Text;
using Mono.Cecil;
using Plastic.Reading;

namespace Plastic.Weaving;

/// <summary>
/// The stream that a module is written to. Cecil cannot write a constant that has half a surrogate pair. So such a
/// constant gets a longer placeholder, which this stream overwrites as it arrives, before Cecil hashes and signs.
/// </summary>
internal sealed class ExactConstantStream : MemoryStream
{
    private readonly List<(byte[] Placeholder, byte[] Exact)> _blobs = [];

    public ExactConstantStream(ModuleDefinition module, byte[] input)
        : base(input.Length * 2)
    {
        foreach (var member in module.GetTypes().SelectMany(ConstantsOf))
        {
            if (StringConstants.ExactValueOf(member, () => input) is string exact && !SurvivesEncoding(exact))
            {
                var placeholder = $"\uE000constant {_blobs.Count}\uE001{new string('-', exact.Length)}";
                member.Constant = placeholder;
                _blobs.Add((BlobOf(placeholder), BlobOf(exact)));
            }
        }
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        base.Write(buffer, offset, count);
        var written = GetBuffer().AsSpan((int)Position - count, count);
        foreach (var (placeholder, exact) in _blobs)
        {
            if (written.IndexOf(placeholder) is >= 0 and var start)
            {
                written.Slice(start, placeholder.Length).Clear();
                exact.CopyTo(written[start..]);
            }
        }
    }

    private static IEnumerable<IConstantProvider> ConstantsOf(TypeDefinition type) =>
        type
            .Methods.Where(method => method.HasParameters)
            .SelectMany(method => method.Parameters)
            .Where(parameter => parameter.HasDefault)
            .Concat<IConstantProvider>(type.Fields.Where(field => field.HasDefault));

    private static bool SurvivesEncoding(string text) =>
        Encoding.Unicode.GetString(Encoding.Unicode.GetBytes(text)) == text;

    private static byte[] BlobOf(string text)
    {
        var blob = new System.Reflection.Metadata.BlobBuilder();
        blob.WriteCompressedInteger(text.Length * sizeof(char));
        blob.WriteBytes(MemoryMarshal.AsBytes(text.AsSpan()).ToArray());
        return blob.ToArray();
    }
}
