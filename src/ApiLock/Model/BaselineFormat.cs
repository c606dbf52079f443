namespace Plastic.Tool.Api.Model;

/// <summary>How much a baseline records. Every release reads all earlier formats.</summary>
internal enum BaselineFormat
{
    /// <summary>A file that PublicApiGenerator wrote: a listing with no trailer.</summary>
    Approved = 0,

    First = 1,

    /// <summary>Adds the assembly's identity, layout, the types of values, and what comes from dependencies.</summary>
    Second = 2,

    Current = Second,
}
