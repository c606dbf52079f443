namespace Plastic;

/// <summary>Switches for <see cref="PlasticManagerBuilder.Enable"/>.</summary>
[Flags]
public enum TransformationOptions
{
    /// <summary>The defaults.</summary>
    None = 0,

    /// <summary>Each value that goes through a conduit is also stored in the field, where a debugger shows it.</summary>
    FieldWriteBehind = 1,

    /// <summary><see cref="PlasticManager.Dispose"/> unloads the transformed assemblies. Advised calls are slower.</summary>
    Unloadable = 2,
}
