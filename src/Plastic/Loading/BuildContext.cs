using System.Buffers.Binary;
using System.Reflection;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Plastic.Reading;

namespace Plastic.Loading;

/// <summary>Runs a project's modules and workers inside the weaver, against the project's own dependencies.</summary>
internal sealed class BuildContext(AssemblyFile target, IReadOnlyList<string> files, AssemblyLocator locator)
    : AssemblyLoadContext("Plastic build")
{
    // The types in Plastic's own signatures must be the weaver's.
    private static readonly string[] Shared =
    [
        "Plastic",
        "Plastic.Abstractions",
        "Microsoft.Extensions.Logging.Abstractions",
        "Microsoft.Extensions.DependencyInjection.Abstractions",
    ];

    /// <summary>The newest version of each other shared framework, such as ASP.NET Core, that matches the running one.</summary>
    public static IEnumerable<string> OtherFrameworks()
    {
        var running = new DirectoryInfo(RuntimeEnvironment.GetRuntimeDirectory());
        return running.Parent?.Name != "Microsoft.NETCore.App"
            ? []
            : running
                .Parent.Parent!.GetDirectories()
                .Where(framework => framework.Name != running.Parent.Name)
                .Select(framework =>
                    framework
                        .GetDirectories($"{Environment.Version.Major}.*")
                        .MaxBy(version => Version.TryParse(version.Name.Split('-')[0], out var number) ? number : null)
                        ?.FullName
                )
                .OfType<string>();
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (assemblyName.Name == target.Name)
        {
            return WovenContext.Load(this, target with { Image = ForThisProcessor(target.Image) });
        }

        var file = assemblyName.Name + ".dll";
        return Shared.Contains(assemblyName.Name) || assemblyName.CultureName is { Length: > 0 } ? null
            : (
                files.FirstOrDefault(path => Path.GetFileName(path).Equals(file, StringComparison.OrdinalIgnoreCase))
                ?? locator.Beside(file)
            )
                is { } found
                ? LoadFromAssemblyPath(Path.GetFullPath(found))
            : null;
    }

    /// <summary>A build for another processor marks its output so, and the runtime refuses that, though the IL is the same.</summary>
    private static byte[] ForThisProcessor(byte[] image)
    {
        const int CorFlagsOffset = 16;
        var headers = new PEHeaders(new MemoryStream(image, writable: false));
        var (flags, copy) = (headers.CorHeader!.Flags, (byte[])image.Clone());
        if (!flags.HasFlag(CorFlags.ILOnly))
        {
            return image;
        }

        var machine =
            headers.PEHeader!.Magic == PEMagic.PE32
                ? Machine.I386
                : RuntimeInformation.ProcessArchitecture switch
                {
                    Architecture.X64 => Machine.Amd64,
                    Architecture.Arm64 => Machine.Arm64,
                    _ => headers.CoffHeader.Machine,
                };
        BinaryPrimitives.WriteUInt16LittleEndian(copy.AsSpan(headers.CoffHeaderStartOffset), (ushort)machine);
        BinaryPrimitives.WriteInt32LittleEndian(
            copy.AsSpan(headers.CorHeaderStartOffset + CorFlagsOffset),
            (int)(flags & ~(CorFlags.Requires32Bit | CorFlags.Prefers32Bit))
        );
        return copy;
    }
}
