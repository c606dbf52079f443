namespace Plastic.Tool.Api.Reading;

/// <summary>An assembly's bytes, and what messages call it.</summary>
internal sealed record AssemblyImage(string Name, byte[] Bytes)
{
    /// <exception cref="InputException">The file is missing or cannot be read.</exception>
    public static AssemblyImage FromFile(string path) => new(path, InputFile.Read(path, "assembly"));
}
