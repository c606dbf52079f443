using Plastic.Abstractions;

namespace Plastic;

/// <summary>What a worker needs of the component model, for one class. Plastic implements this.</summary>
public interface ITransformationSupport
{
    /// <summary>Whether the class has no transformed base.</summary>
    bool IsRootTransformation { get; }

    /// <summary>
    /// The protected field of the root class that holds the instance's <see cref="IComponentResources"/>.
    /// </summary>
    string ResourcesFieldName { get; }

    /// <summary>
    /// The type of that name. At load time a class under transformation has none yet, so it gets a stand-in
    /// that knows its name at once and its <see cref="Type.UnderlyingSystemType"/> after loading.
    /// </summary>
    Type ToClass(string typeName);

    /// <summary>
    /// Records the event in the model and handles it, after the handlers of the base class and earlier ones.
    /// </summary>
    /// <param name="eventType">The type of event, in any case.</param>
    /// <param name="minContextValues">The least number of context values that the handler needs.</param>
    /// <param name="description">Names the handler in errors.</param>
    /// <param name="handler">Runs for an event that matches and is not aborted.</param>
    void AddEventHandler(
        string eventType,
        int minContextValues,
        string description,
        Action<IComponentInstance, IComponentEvent> handler
    );
}
