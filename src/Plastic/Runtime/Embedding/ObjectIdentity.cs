namespace Plastic.Embedding;

/// <summary>What tells two objects on one member apart, such as logging advice from authorization advice.</summary>
/// <param name="Class">The object's class. For a lambda, the class whose source has it.</param>
/// <param name="Code">For a delegate, its method's name or its shape; otherwise empty.</param>
internal sealed record ObjectIdentity(string Class, string Code);
