namespace Plastic.Tool;

/// <summary>Reads a file that the user named.</summary>
internal static class InputFile
{
    /// <summary>Returns the file's bytes. <paramref name="role"/> is what errors call it, such as "assembly".</summary>
    /// <exception cref="InputException">The file is missing or cannot be read.</exception>
    public static byte[] Read(string path, string role)
    {
        Require(path, role);
        try
        {
            return File.ReadAllBytes(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The {role} '{path}' cannot be read: {error.Message}", error);
        }
    }

    /// <exception cref="InputException">The file is missing.</exception>
    public static void Require(string path, string role)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new InputException($"The path of the {role} is empty.");
        }

        if (!File.Exists(path))
        {
            var problem = Directory.Exists(path) ? "is a folder, not a file" : "does not exist";
            throw new InputException($"The {role} '{path}' {problem}.");
        }
    }

    /// <summary>Checks the folders that <c>--reference</c> named.</summary>
    /// <exception cref="InputException">One is missing.</exception>
    public static void RequireFolders(IEnumerable<string> folders)
    {
        if (folders.FirstOrDefault(folder => !Directory.Exists(folder)) is { } missing)
        {
            throw new InputException($"The reference folder '{missing}' does not exist.");
        }
    }
}
