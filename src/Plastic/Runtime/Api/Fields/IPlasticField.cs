using System.Diagnostics.CodeAnalysis;
using Plastic.Abstractions;

namespace Plastic;

/// <summary>
/// A field of a class under transformation. It takes one injection or one conduit. Plastic implements this.
/// </summary>
public interface IPlasticField : IAttributeAccess
{
    /// <summary>The class that has the field.</summary>
    IPlasticClass PlasticClass { get; }

    /// <summary>The name; for an auto-property, the property's.</summary>
    string Name { get; }

    /// <summary>The type, as C# source.</summary>
    string TypeName { get; }

    /// <summary>The type, if it is generic or holds a type parameter; otherwise null.</summary>
    string? GenericSignature { get; }

    /// <summary>The modifiers; for an auto-property, those of its backing field.</summary>
    Modifiers Modifiers { get; }

    /// <summary>Whether a worker has claimed the field.</summary>
    bool IsClaimed { get; }

    /// <summary>The tag that the field was claimed with, or null.</summary>
    object? ClaimTag { get; }

    /// <summary>Whether <see cref="Remove"/> has been called.</summary>
    bool IsRemoved { get; }

    /// <summary>Whether every access can be routed through a conduit.</summary>
    [MemberNotNullWhen(false, nameof(CannotInterceptReason))]
    bool CanIntercept { get; }

    /// <summary>
    /// Why <see cref="CanIntercept"/> is false, with the method and line where that applies; otherwise null.
    /// </summary>
    string? CannotInterceptReason { get; }

    /// <summary>Marks the field as taken care of. A second claim is an error that names both tags.</summary>
    IPlasticField Claim(object tag);

    /// <summary>Sets the field at construction, drops its initialiser and makes each write throw.</summary>
    IPlasticField Inject(object value);

    /// <summary>As <see cref="Inject"/>, with a value computed once for each instance.</summary>
    IPlasticField InjectComputed<T>(Func<IInstanceContext, T> compute);

    /// <summary>
    /// As <see cref="Inject"/>, with the value or service of the field's type from the instance's context.
    /// </summary>
    IPlasticField InjectFromInstanceContext();

    /// <summary>Routes every read and write through a conduit that all instances share.</summary>
    /// <typeparam name="T">The field's type, or <see cref="object"/>, for which null reads as the default.</typeparam>
    IPlasticField SetConduit<T>(IFieldConduit<T> conduit);

    /// <summary>As <see cref="SetConduit"/>, with a conduit made for each instance at construction.</summary>
    IPlasticField SetComputedConduit<T>(Func<IInstanceContext, IFieldConduit<T>> compute);

    /// <summary>
    /// Turns each read into a call of the class's parameterless method of that name, which may be introduced later.
    /// </summary>
    IPlasticField ReplaceReads(string methodName);

    /// <summary>
    /// Turns each write into a call of the class's method of that name, which takes the value and may be introduced
    /// later.
    /// </summary>
    IPlasticField ReplaceWrites(string methodName);

    /// <summary>Makes each write throw, except that of the field's initialiser.</summary>
    IPlasticField MakeReadOnly();

    /// <summary>
    /// Takes the field out of the class. An access that still needs its storage stops the transformation.
    /// </summary>
    IPlasticField Remove();

    /// <summary>Adds a public property over the field.</summary>
    /// <param name="access">Which accessors it has.</param>
    /// <param name="propertyName">
    /// By default the field's name, without <c>m_</c> and outer underscores, with a capital first.
    /// </param>
    IPlasticField CreateAccessors(PropertyAccess access, string? propertyName = null);

    /// <summary>
    /// A handle that acts as the class's own code does: through the conduit, and refused if read-only.
    /// </summary>
    IFieldHandle GetHandle();

    /// <summary>A handle that reaches the field's storage, past any conduit.</summary>
    IFieldHandle GetRawHandle();
}
