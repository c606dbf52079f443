using Plastic.Abstractions;

namespace Plastic.Scopes;

/// <summary>
/// Passes each call to the store of the scope that is current then. A component's resources keep the first store
/// that they are given, so they must not be given one request's.
/// </summary>
internal sealed class CurrentFieldStore(IInstanceContext context) : IPersistentFieldStore
{
    public void Store(string componentId, string fieldName, object? value) =>
        context.Get<IPersistentFieldStore>().Store(componentId, fieldName, value);

    public bool TryRetrieve(string componentId, string fieldName, out object? value) =>
        context.Get<IPersistentFieldStore>().TryRetrieve(componentId, fieldName, out value);
}
