namespace Plastic.Abstractions;

/// <summary>What the context of a component tells its resources.</summary>
internal interface IConstructionState
{
    /// <summary>Whether an initialiser or constructor of the component is running.</summary>
    bool IsConstructing { get; }
}
