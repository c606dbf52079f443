using Microsoft.Extensions.Logging;

namespace Plastic.Abstractions;

/// <summary>
/// What workers have recorded about a component class. Each query falls back to the base class's model.
/// </summary>
public interface IComponentModel
{
    /// <summary>The class's full name.</summary>
    string ComponentClassName { get; }

    /// <summary>The logger whose category is the class's name.</summary>
    ILogger Logger { get; }

    /// <summary>The model of the nearest transformed base class, or null for a root.</summary>
    IComponentModel? ParentModel { get; }

    /// <summary>The names of the parameters, inherited ones included, in ordinal order.</summary>
    IReadOnlyList<string> ParameterNames { get; }

    /// <summary>The names of the persistent fields, inherited ones included, in ordinal order.</summary>
    IReadOnlyList<string> PersistentFieldNames { get; }

    /// <summary>The value of a meta key, in any case, or null.</summary>
    string? GetMeta(string key);

    /// <summary>Whether the class handles an event type, in any case.</summary>
    bool HandlesEvent(string eventType);

    /// <summary>The parameter of that name, in any case, or null.</summary>
    ParameterModel? GetParameterModel(string name);

    /// <summary>The strategy of a persistent field, or null if no field has that name.</summary>
    string? GetFieldPersistenceStrategy(string fieldName);
}
