namespace Plastic;

/// <summary>The accessors of a property made by <see cref="IPlasticField.CreateAccessors"/>.</summary>
public enum PropertyAccess
{
    /// <summary>A getter and a setter.</summary>
    ReadWrite,

    /// <summary>A getter alone.</summary>
    ReadOnly,

    /// <summary>A setter alone.</summary>
    WriteOnly,
}
