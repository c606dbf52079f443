using System.Reflection.PortableExecutable;
using System.Security.Cryptography;

namespace Plastic.Build.Tests.Harness;

/// <summary>Checks a strong-name signature, which the runtime itself no longer does.</summary>
internal static class StrongName
{
    public static bool IsSignedWith(string path, string keyFile)
    {
        var image = File.ReadAllBytes(path);
        var headers = new PEHeaders(new MemoryStream(image));
        var directory = headers.CorHeader.StrongNameSignatureDirectory;
        Assert.True(headers.TryGetDirectoryOffset(directory, out var signature));

        // The hash covers the headers with the checksum zeroed, and the sections without the signature.
        const int ChecksumOffset = 64,
            SectionHeaderSize = 40;
        Array.Clear(image, headers.PEHeaderStartOffset + ChecksumOffset, sizeof(int));
        var headersEnd =
            headers.PEHeaderStartOffset
            + headers.CoffHeader.SizeOfOptionalHeader
            + (SectionHeaderSize * headers.SectionHeaders.Length);
        byte[] signed =
        [
            .. image[..headersEnd],
            .. image[headers.SectionHeaders[0].PointerToRawData..signature],
            .. image[(signature + directory.Size)..],
        ];
        using var rsa = new RSACryptoServiceProvider();
        rsa.ImportCspBlob(File.ReadAllBytes(keyFile));
        return rsa.VerifyData(
            signed,
            image.Skip(signature).Take(directory.Size).Reverse().ToArray(),
            HashAlgorithmName.SHA1,
            RSASignaturePadding.Pkcs1
        );
    }
}
