using System.Xml;
using NuGet.Versioning;

namespace Plastic.Tool.Api.Packages;

internal sealed record PackageDependency(string Id, VersionRange Versions);

/// <summary>A package's .nuspec file.</summary>
internal sealed class PackageManifest
{
    private readonly Dictionary<string, List<PackageDependency>> _dependencies = [];

    /// <exception cref="XmlException">The file is not XML.</exception>
    /// <exception cref="LimitException">It is nested too deeply.</exception>
    public PackageManifest(byte[] content)
    {
        using var reader = XmlReader.Create(
            new MemoryStream(content),
            new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit }
        );

        while (reader.Read())
        {
            Limits.CheckNesting(reader.Depth);
            if (reader is { NodeType: XmlNodeType.Element, LocalName: "dependencies" })
            {
                ReadDependencies(reader.ReadSubtree());
            }
        }
    }

    /// <summary>The packages that a project of a framework gets with this one.</summary>
    public IReadOnlyList<PackageDependency> DependenciesFor(string framework) =>
        Frameworks.Nearest(framework, _dependencies.Keys) is { } nearest ? _dependencies[nearest] : [];

    private void ReadDependencies(XmlReader reader)
    {
        var group = new List<PackageDependency>();
        _dependencies[Frameworks.Any] = group;
        while (reader.Read())
        {
            Limits.CheckNesting(reader.Depth);
            if (reader is { NodeType: XmlNodeType.Element, LocalName: "group" })
            {
                group = [];
                _dependencies[Frameworks.Normalize(reader.GetAttribute("targetFramework") ?? "")] = group;
            }
            else if (
                reader is { NodeType: XmlNodeType.Element, LocalName: "dependency" }
                && reader.GetAttribute("id") is { } id
            )
            {
                var isRange = VersionRange.TryParse(reader.GetAttribute("version") ?? "", out var versions);
                group.Add(new PackageDependency(id, isRange ? versions! : VersionRange.All));
            }
        }
    }
}
