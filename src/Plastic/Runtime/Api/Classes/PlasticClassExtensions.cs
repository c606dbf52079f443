using Plastic.Planning;

namespace Plastic;

/// <summary>More ways to find the members of a class.</summary>
public static class PlasticClassExtensions
{
    /// <summary>
    /// As <see cref="IPlasticClass.GetMethodsWithAttribute{T}"/>, with a choice about auto-properties. Each counts as
    /// a field, so by default its attributes do not reach its accessors.
    /// </summary>
    /// <param name="plasticClass">The class.</param>
    /// <param name="includeAutoProperties">
    /// Whether to list the accessors of auto-properties that have the attribute. <c>GetAttribute</c> then finds it on
    /// them too, for this worker and in advice.
    /// </param>
    public static IReadOnlyList<IPlasticMethod> GetMethodsWithAttribute<T>(
        this IPlasticClass plasticClass,
        bool includeAutoProperties
    )
        where T : Attribute
    {
        ArgumentNullException.ThrowIfNull(plasticClass);
        if (includeAutoProperties && plasticClass is PlasticClass own)
        {
            own.IncludeAutoProperties(typeof(T));
        }

        return plasticClass.GetMethodsWithAttribute<T>();
    }
}
