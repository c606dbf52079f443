using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Plastic.Abstractions;

/// <summary>The default model. A host may derive its own.</summary>
/// <param name="componentClassName">The class's full name.</param>
/// <param name="logger">The class's logger; none if null.</param>
/// <param name="parentModel">The base class's model; null for a root.</param>
public class MutableComponentModel(
    string componentClassName,
    ILogger? logger = null,
    IComponentModel? parentModel = null
) : IMutableComponentModel
{
    private readonly Dictionary<string, string> _meta = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _events = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, ParameterModel> _parameters = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, string> _strategies = [];
    private bool _readOnly;

    /// <inheritdoc />
    public string ComponentClassName { get; } =
        componentClassName ?? throw new ArgumentNullException(nameof(componentClassName));

    /// <inheritdoc />
    public ILogger Logger { get; } = logger ?? NullLogger.Instance;

    /// <inheritdoc />
    public IComponentModel? ParentModel { get; } = parentModel;

    /// <inheritdoc />
    public IReadOnlyList<string> ParameterNames => Merge(_parameters.Keys, ParentModel?.ParameterNames);

    /// <inheritdoc />
    public IReadOnlyList<string> PersistentFieldNames => Merge(_strategies.Keys, ParentModel?.PersistentFieldNames);

    /// <inheritdoc />
    public string? GetMeta(string key) => _meta.GetValueOrDefault(key) ?? ParentModel?.GetMeta(key);

    /// <inheritdoc />
    public bool HandlesEvent(string eventType) =>
        _events.Contains(eventType) || ParentModel?.HandlesEvent(eventType) == true;

    /// <inheritdoc />
    public ParameterModel? GetParameterModel(string name) =>
        _parameters.GetValueOrDefault(name) ?? ParentModel?.GetParameterModel(name);

    /// <inheritdoc />
    public string? GetFieldPersistenceStrategy(string fieldName) =>
        _strategies.GetValueOrDefault(fieldName) ?? ParentModel?.GetFieldPersistenceStrategy(fieldName);

    /// <inheritdoc />
    public void SetMeta(string key, string value)
    {
        ArgumentNullException.ThrowIfNull(value);
        BeginChange(key);
        _meta[key] = value;
    }

    /// <inheritdoc />
    public void AddEventHandler(string eventType)
    {
        BeginChange(eventType);
        _events.Add(eventType);
    }

    /// <inheritdoc />
    public void AddParameter(string name, bool required, bool allowNull, string? defaultBindingPrefix)
    {
        BeginChange(name);
        if (GetParameterModel(name) is not null)
        {
            throw new ArgumentException(
                $"{ComponentClassName} has a parameter '{name}' already. Give this one another name.",
                nameof(name)
            );
        }

        _parameters[name] = new ParameterModel(name, required, allowNull, defaultBindingPrefix);
    }

    /// <inheritdoc />
    public string SetFieldPersistenceStrategy(string fieldName, string strategy)
    {
        ArgumentNullException.ThrowIfNull(strategy);
        BeginChange(fieldName);
        var name = fieldName;
        bool IsTaken(string candidate) =>
            ParentModel?.GetFieldPersistenceStrategy(candidate) is not null
            || (candidate != fieldName && _strategies.ContainsKey(candidate));
        for (var i = 0; IsTaken(name); i++)
        {
            name = $"{fieldName}_{i}";
        }

        _strategies[name] = strategy;
        return name;
    }

    /// <summary>Refuses every later change.</summary>
    public void MakeReadOnly() => _readOnly = true;

    /// <summary>Throws if the class has been transformed. A derived model calls this before each change.</summary>
    protected void RequireWritable()
    {
        if (_readOnly)
        {
            throw new InvalidOperationException(
                $"The model of {ComponentClassName} is read-only: its class has been transformed. "
                    + "Change it from a worker."
            );
        }
    }

    private static string[] Merge(IEnumerable<string> own, IEnumerable<string>? inherited) =>
        [.. own.Concat(inherited ?? []).Order(StringComparer.Ordinal)];

    private void BeginChange(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        RequireWritable();
    }
}
