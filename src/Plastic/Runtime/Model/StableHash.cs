using System.Globalization;
using System.Text;

namespace Plastic.Model;

/// <summary>
/// FNV-1a, which unlike <see cref="HashCode"/> is the same in every process. Woven assemblies store it.
/// </summary>
internal sealed class StableHash
{
    private ulong _hash = 0xCBF29CE484222325;

    public static long Of(string text)
    {
        var hash = new StableHash();
        hash.Add(Encoding.UTF8.GetBytes(text));
        return unchecked((long)hash._hash);
    }

    public void Add(ReadOnlySpan<byte> bytes)
    {
        foreach (var next in bytes)
        {
            _hash = unchecked((_hash ^ next) * 0x100000001B3);
        }
    }

    public override string ToString() => _hash.ToString("x", CultureInfo.InvariantCulture);
}
