using System.Reflection;
using Plastic.Planning;

namespace Plastic.Hosting;

/// <summary>Assemblies that were woven in this process, with the plans that they were woven from.</summary>
internal interface ILoadedTransformation
{
    Planner Planner { get; }

    IReadOnlyList<Assembly> Assemblies { get; }

    /// <summary>The selected class of that name.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    Type FindClass(string name);

    void Unload();
}
