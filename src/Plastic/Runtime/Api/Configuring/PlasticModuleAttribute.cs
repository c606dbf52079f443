namespace Plastic;

/// <summary>Tells the build and the <c>plastic</c> tool which module transforms this assembly.</summary>
/// <param name="moduleType">
/// A class that implements <see cref="IPlasticModule"/> and has a constructor without parameters.
/// </param>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
public sealed class PlasticModuleAttribute(Type moduleType) : Attribute
{
    /// <summary>The module's class.</summary>
    public Type ModuleType { get; } = moduleType;
}
