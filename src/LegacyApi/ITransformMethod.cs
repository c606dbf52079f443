namespace Plastic.LegacyApi;

/// <summary>
/// A method of a class under transformation. Methods compare as their signatures do. The bridge implements this.
/// </summary>
public interface ITransformMethod : IComparable<ITransformMethod>
{
    /// <summary>The signature.</summary>
    TransformMethodSignature Signature { get; }

    /// <summary>The name.</summary>
    string Name { get; }

    /// <summary>As <see cref="IClassTransformation.GetMethodIdentifier"/>.</summary>
    string MethodIdentifier { get; }

    /// <summary>Whether it overrides a method of a base class.</summary>
    bool IsOverride { get; }

    /// <summary>The method's attribute, or null.</summary>
    T? GetAnnotation<T>()
        where T : Attribute;

    /// <summary>The attribute of the parameter at that index, from 0; or null.</summary>
    T? GetParameterAnnotation<T>(int index)
        where T : Attribute;

    /// <summary>Calls the method from outside, at any visibility, once the class is loaded.</summary>
    IMethodAccess GetAccess();

    /// <summary>As <see cref="IClassTransformation.Advise"/>.</summary>
    void AddAdvice(IComponentMethodAdvice advice);

    /// <summary>Adds advice that runs the operation and then proceeds.</summary>
    void AddOperationBefore(IComponentInstanceOperation operation);

    /// <summary>Adds advice that proceeds and then runs the operation.</summary>
    void AddOperationAfter(IComponentInstanceOperation operation);
}
