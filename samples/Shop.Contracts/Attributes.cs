namespace Shop.Contracts;

/// <summary>The field holds the service of its type, and is read-only.</summary>
[AttributeUsage(AttributeTargets.Field)]
public sealed class InjectAttribute : Attribute;

/// <summary>The field <c>_name</c> gets public <c>GetName</c> and <c>SetName</c> methods, for templates and forms.</summary>
[AttributeUsage(AttributeTargets.Field)]
public sealed class PropertyAttribute : Attribute;

/// <summary>The field's value belongs to the shopper's session.</summary>
[AttributeUsage(AttributeTargets.Field)]
public sealed class PersistAttribute : Attribute;

/// <summary>The field keeps its value after a request, so all shoppers share it.</summary>
[AttributeUsage(AttributeTargets.Field)]
public sealed class RetainAttribute : Attribute;

/// <summary>The method, which has a result and no parameters, runs at most once in a request.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class CachedAttribute : Attribute;

/// <summary>Calls of the method are logged.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class LogAttribute : Attribute;

/// <summary>The method runs once, when the page has loaded.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class PageLoadedAttribute : Attribute;

/// <summary>The method runs at the start of each request.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class PageAttachedAttribute : Attribute;

/// <summary>The method runs at the end of each request.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class PageDetachedAttribute : Attribute;

/// <summary>The method handles an event, whose context supplies its arguments. A result other than null ends the event.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class OnEventAttribute(string eventType) : Attribute
{
    /// <summary>The type of event.</summary>
    public string EventType { get; } = eventType;
}

/// <summary>Records a value in the class's model.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class MetaAttribute(string key, string value) : Attribute
{
    /// <summary>The key.</summary>
    public string Key { get; } = key;

    /// <summary>The value, which hides that of a base class.</summary>
    public string Value { get; } = value;
}
