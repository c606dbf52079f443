using System.Text;

namespace Plastic.Tool.Api.Baselines;

/// <summary>Baselines on disk.</summary>
internal static class BaselineFile
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <exception cref="InputException">The file is missing, is no baseline, is damaged, or has a later format.</exception>
    public static Baseline Read(string path)
    {
        var bytes = InputFile.Read(path, "baseline");
        try
        {
            return Baseline.Parse(EncodingOf(bytes).GetString(bytes).TrimStart('\uFEFF'));
        }
        catch (DecoderFallbackException error)
        {
            throw new InputException(
                $"The baseline '{path}' is not UTF-8 or UTF-16 text, from byte {error.Index}.",
                error
            );
        }
        catch (FormatException error)
        {
            throw new InputException($"The baseline '{path}' {error.Message}", error);
        }
    }

    /// <summary>Replaces the file in one step, so that a failure leaves the old one whole.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, Baseline baseline)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"The baseline '{path}' is not the name of a file.");
        }

        string? temporary = null;
        try
        {
            var file = new FileInfo(path);
            var target = file.LinkTarget is null
                ? file.FullName
                : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
            var folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            temporary = Path.Combine(folder.FullName, $".plastic-{Guid.NewGuid():N}.tmp");
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
            {
                stream.Write(Utf8.GetBytes(baseline.Text));
                stream.Flush(flushToDisk: true);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            }

            File.Move(temporary, target, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The baseline '{path}' cannot be written: {error.Message}", error);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    // A baseline starts with ASCII, so its zero bytes give the encoding away even without a byte-order mark.
    private static Encoding EncodingOf(byte[] bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => new UTF32Encoding(
                bigEndian: false,
                byteOrderMark: false,
                throwOnInvalidCharacters: true
            ),
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(
                bigEndian: true,
                byteOrderMark: false,
                throwOnInvalidCharacters: true
            ),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => new UnicodeEncoding(
                bigEndian: false,
                byteOrderMark: false,
                throwOnInvalidBytes: true
            ),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => new UnicodeEncoding(
                bigEndian: true,
                byteOrderMark: false,
                throwOnInvalidBytes: true
            ),
            _ => Utf8,
        };
}
