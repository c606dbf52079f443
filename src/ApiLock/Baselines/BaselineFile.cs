namespace Plastic.Tool.Api.Baselines;

/// <summary>Baselines on disk.</summary>
internal static class BaselineFile
{
    private const string Role = "baseline";

    /// <exception cref="InputException">
    /// The file is missing, is no baseline, is damaged, or has a later format.
    /// </exception>
    public static Baseline Read(string path) => Read(path, Baseline.Parse);

    /// <summary>Reads the file with a parser that reports damage as <see cref="Baseline.Parse"/> does.</summary>
    /// <exception cref="InputException">The file is missing, or the parser refuses it.</exception>
    public static T Read<T>(string path, Func<string, T> parse)
    {
        var text = TextFile.Read(path, Role);
        try
        {
            return DeepStack.Run(() => parse(text));
        }
        catch (LimitException error)
        {
            throw error.About($"The {Role} '{path}'");
        }
        catch (FormatException error)
        {
            throw new InputException($"The {Role} '{path}' {error.Message}", error);
        }
    }

    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, Baseline baseline) =>
        TextFile.Write(path, Role, baseline.Header + baseline.Text);
}
