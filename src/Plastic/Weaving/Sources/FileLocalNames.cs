namespace Plastic.Weaving.Sources;

/// <summary>
/// No source can spell the name of a file-local type, so a reference image has two rare letters in place of its angle
/// brackets.
/// </summary>
internal static class FileLocalNames
{
    private const char Open = '\u01C0';
    private const char Close = '\u01C1';

    public static string InImage(string name) => name.Replace('<', Open).Replace('>', Close);

    public static string Real(string name) => name.Replace(Open, '<').Replace(Close, '>');
}
