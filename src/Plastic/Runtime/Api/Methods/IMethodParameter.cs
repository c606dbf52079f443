namespace Plastic;

/// <summary>A parameter of an <see cref="IPlasticMethod"/>. Plastic implements this.</summary>
public interface IMethodParameter : IAttributeAccess
{
    /// <summary>Its position, from 0.</summary>
    int Index { get; }

    /// <summary>Its name.</summary>
    string Name { get; }

    /// <summary>Its type as C# source, after <c>ref</c>, <c>out</c> or <c>in</c> if it has one.</summary>
    string TypeName { get; }
}
