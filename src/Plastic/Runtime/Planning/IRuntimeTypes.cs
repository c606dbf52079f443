using System.Reflection;
using Plastic.Model;

namespace Plastic.Planning;

/// <summary>How planning reaches loaded types, which differs between load time, the build and start-up.</summary>
internal interface IRuntimeTypes
{
    /// <summary>Whether the assembly's types will be other types than the host's of the same names.</summary>
    bool IsReloaded(string assembly);

    /// <summary>The type as the transformed code sees it. For a reloaded one, this works only after loading.</summary>
    Type Load(TypeFacts type);

    /// <summary>The type as it was before the transformation, to make an attribute of it.</summary>
    Type LoadOriginal(TypeFacts type);

    /// <summary>Notes an assembly that a worker has brought in, and that the target may not reference.</summary>
    void Use(Assembly assembly);

    /// <summary>
    /// Stands for a type with a reloaded part. The function gives the real one, once that has loaded.
    /// </summary>
    StandInType StandIn(TypeRef type, Func<Type?> loaded);
}
