namespace Plastic;

/// <summary>Switches for <see cref="PlasticManagerBuilder.Enable"/>.</summary>
[Flags]
public enum TransformationOptions
{
    /// <summary>The defaults.</summary>
    None = 0,

    /// <summary>
    /// Each value that goes through a conduit is also stored in the field, where a debugger shows it.
    /// </summary>
    FieldWriteBehind = 1,

    /// <summary>
    /// <see cref="PlasticManager.Dispose"/> unloads the transformed assemblies. Advised calls are slower.
    /// </summary>
    Unloadable = 2,

    /// <summary>
    /// An assembly that was woven at build time refuses to start if its workers now ask for something else. Without
    /// this it starts as it was woven, with the warning <c>PLA104</c>.
    /// </summary>
    StrictStartUp = 4,
}
