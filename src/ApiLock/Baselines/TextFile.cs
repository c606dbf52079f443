using System.Text;

namespace Plastic.Tool.Api.Baselines;

/// <summary>Reads text in any Unicode encoding, and writes it as UTF-8. A role is what errors call the file.</summary>
internal static class TextFile
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <exception cref="InputException">The file is missing, or is not Unicode text.</exception>
    public static string Read(string path, string role)
    {
        var bytes = InputFile.Read(path, role);
        try
        {
            // A script that puts a header above a file leaves the file's byte-order mark at the start of a line.
            var text = EncodingOf(bytes).GetString(bytes);
            return text.TrimStart('\uFEFF').Replace("\n\uFEFF", "\n", StringComparison.Ordinal);
        }
        catch (DecoderFallbackException error)
        {
            throw new InputException(
                $"The {role} '{path}' is not UTF-8 or UTF-16 text, from byte {error.Index}. Save it as UTF-8.",
                error
            );
        }
    }

    /// <summary>Replaces the file in one step, so that a failure leaves the old one whole.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, string role, string text)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"The {role} '{path}' is not the name of a file.");
        }

        try
        {
            var file = new FileInfo(path);
            var target = file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!;
            Replace(target.FullName, Encoding.UTF8.GetBytes(text));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The {role} '{path}' cannot be written: {error.Message}", error);
        }
    }

    private static void Replace(string target, byte[] content)
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        var temporary = Path.Combine(folder.FullName, $".plastic-{Guid.NewGuid():N}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
            {
                stream.Write(content);
                stream.Flush(flushToDisk: true);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            }

            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    // The text starts with ASCII, so its zero bytes give the encoding away even without a byte-order mark.
    private static Encoding EncodingOf(byte[] bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Utf32(bigEndian: false),
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => Utf32(bigEndian: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Utf16(bigEndian: false),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Utf16(bigEndian: true),
            _ => Utf8,
        };

    private static UTF32Encoding Utf32(bool bigEndian) =>
        new(bigEndian, byteOrderMark: false, throwOnInvalidCharacters: true);

    private static UnicodeEncoding Utf16(bool bigEndian) =>
        new(bigEndian, byteOrderMark: false, throwOnInvalidBytes: true);
}
