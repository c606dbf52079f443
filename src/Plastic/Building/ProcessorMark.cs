using System.Buffers.Binary;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;

namespace Plastic.Building;

/// <summary>
/// The compiler marks its output with the processor that the project targets. The runtime refuses an assembly with
/// another processor's mark, although the IL is the same.
/// </summary>
internal static class ProcessorMark
{
    private const int CorFlagsOffset = 16;

    /// <summary>A copy of the image that this process can load.</summary>
    public static byte[] ForThisProcess(byte[] image)
    {
        var headers = new PEHeaders(new MemoryStream(image, writable: false));
        var flags = headers.CorHeader!.Flags;
        if (!flags.HasFlag(CorFlags.ILOnly))
        {
            return image;
        }

        var copy = (byte[])image.Clone();
        var anyWidth = flags & ~(CorFlags.Requires32Bit | CorFlags.Prefers32Bit);
        BinaryPrimitives.WriteUInt16LittleEndian(
            copy.AsSpan(headers.CoffHeaderStartOffset),
            (ushort)MachineFor(headers)
        );
        BinaryPrimitives.WriteInt32LittleEndian(
            copy.AsSpan(headers.CorHeaderStartOffset + CorFlagsOffset),
            (int)anyWidth
        );
        return copy;
    }

    private static Machine MachineFor(PEHeaders headers)
    {
        if (headers.PEHeader!.Magic == PEMagic.PE32)
        {
            return Machine.I386;
        }

        return RuntimeInformation.ProcessArchitecture switch
        {
            Architecture.X64 => Machine.Amd64,
            Architecture.Arm64 => Machine.Arm64,
            _ => headers.CoffHeader.Machine,
        };
    }
}
