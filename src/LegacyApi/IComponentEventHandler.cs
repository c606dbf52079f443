using Plastic.Abstractions;

namespace Plastic.LegacyApi;

/// <summary>Handles a component event.</summary>
[NotTransformed]
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Naming",
    "CA1711",
    Justification = "Old workers know it by this name."
)]
public interface IComponentEventHandler
{
    /// <summary>Runs for an event that matches and is not aborted.</summary>
    void HandleEvent(IComponentInstance instance, IComponentEvent componentEvent);
}
