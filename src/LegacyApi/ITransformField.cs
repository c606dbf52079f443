using Plastic.Abstractions;

namespace Plastic.LegacyApi;

/// <summary>A field of a class under transformation. Fields compare by name. The bridge implements this.</summary>
public interface ITransformField : IComparable<ITransformField>
{
    /// <summary>The name.</summary>
    string Name { get; }

    /// <summary>The type, as C# source; under a dialect, by Java's name where it has one.</summary>
    string Type { get; }

    /// <summary>The type if it is generic; otherwise null.</summary>
    string? Signature { get; }

    /// <summary>The modifiers.</summary>
    Modifiers Modifiers { get; }

    /// <summary>The field's attribute, or null.</summary>
    T? GetAnnotation<T>()
        where T : Attribute;

    /// <summary>As <see cref="IClassTransformation.ClaimField"/>.</summary>
    void Claim(object tag);

    /// <summary>As <see cref="IClassTransformation.InjectField"/>.</summary>
    void Inject(object value);

    /// <summary>As <see cref="Inject"/>, with a value made from each instance's resources.</summary>
    void InjectIndirect<T>(IComponentValueProvider<T> provider);

    /// <summary>Reaches the field from outside, as the user's code does, once the class is loaded.</summary>
    IFieldAccess GetAccess();

    /// <summary>Routes reads and writes through a conduit that all instances share.</summary>
    void ReplaceAccess(IFieldValueConduit conduit);

    /// <summary>Routes reads and writes through a conduit made for each instance.</summary>
    void ReplaceAccess(IComponentValueProvider<IFieldValueConduit> conduitProvider);

    /// <summary>Routes reads and writes through the conduit that another field holds at the time.</summary>
    void ReplaceAccess(ITransformField conduitField);
}
