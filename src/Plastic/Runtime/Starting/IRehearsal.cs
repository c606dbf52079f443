namespace Plastic.Starting;

/// <summary>A load context in which a build tries out the start-up of the assembly that it has just woven.</summary>
internal interface IRehearsal
{
    /// <summary>The assembly on trial. Its woven dependencies start as usual.</summary>
    string AssemblyName { get; }
}
