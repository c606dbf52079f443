namespace Plastic.Abstractions;

/// <summary>
/// Keeps a class and its subclasses from every worker. On an interface, it does so for each class
/// that implements it.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Interface)]
public sealed class NotTransformedAttribute : Attribute;
