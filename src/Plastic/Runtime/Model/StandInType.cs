using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Plastic.Model;

/// <summary>
/// A type that involves a class which is being transformed at load time. It knows its name at once, and the rest when
/// the class has loaded.
/// </summary>
internal abstract class StandInType(
    TypeRef described,
    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.All)] Type untilLoaded
) : TypeDelegator(untilLoaded)
{
    public TypeRef Described { get; } = described;

    public static Type Unwrap(Type type) => type is StandInType ? type.UnderlyingSystemType : type;

    /// <summary>From now on every member answers as the real type does.</summary>
    public abstract void Bind();
}
