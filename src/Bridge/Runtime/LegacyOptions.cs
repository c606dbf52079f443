namespace Plastic.Bridge;

/// <summary>Behaviour that differs between versions of the old API.</summary>
[Flags]
public enum LegacyOptions
{
    /// <summary>The defaults, which are those of Tapestry 5.0.</summary>
    None = 0,

    /// <summary>
    /// <c>FindFields</c> and <c>FindFieldsWithAnnotation</c> list claimed fields too, as they did from Tapestry 5.1 on.
    /// </summary>
    FindClaimedFields = 1,
}
