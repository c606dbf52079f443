namespace Plastic.LegacyApi;

/// <summary>The annotation queries for an attribute that is given as a <see cref="Type"/>.</summary>
public static class AnnotationExtensions
{
    /// <summary>As <see cref="IClassTransformation.GetAnnotation{T}"/>.</summary>
    public static Attribute? GetAnnotation(this IClassTransformation transformation, Type annotationClass) =>
        AnnotationQueries.For(annotationClass).GetAnnotation(transformation);

    /// <summary>As <see cref="IClassTransformation.GetFieldAnnotation{T}"/>.</summary>
    public static Attribute? GetFieldAnnotation(
        this IClassTransformation transformation,
        string fieldName,
        Type annotationClass
    ) => AnnotationQueries.For(annotationClass).GetFieldAnnotation(transformation, fieldName);

    /// <summary>As <see cref="IClassTransformation.GetMethodAnnotation{T}"/>.</summary>
    public static Attribute? GetMethodAnnotation(
        this IClassTransformation transformation,
        TransformMethodSignature signature,
        Type annotationClass
    ) => AnnotationQueries.For(annotationClass).GetMethodAnnotation(transformation, signature);

    /// <summary>As <see cref="IClassTransformation.FindFieldsWithAnnotation{T}"/>.</summary>
    public static IReadOnlyList<string> FindFieldsWithAnnotation(
        this IClassTransformation transformation,
        Type annotationClass
    ) => AnnotationQueries.For(annotationClass).FindFieldsWithAnnotation(transformation);

    /// <summary>As <see cref="IClassTransformation.MatchFieldsWithAnnotation{T}"/>.</summary>
    public static IReadOnlyList<ITransformField> MatchFieldsWithAnnotation(
        this IClassTransformation transformation,
        Type annotationClass
    ) => AnnotationQueries.For(annotationClass).MatchFieldsWithAnnotation(transformation);

    /// <summary>As <see cref="IClassTransformation.FindMethodsWithAnnotation{T}"/>.</summary>
    public static IReadOnlyList<TransformMethodSignature> FindMethodsWithAnnotation(
        this IClassTransformation transformation,
        Type annotationClass
    ) => AnnotationQueries.For(annotationClass).FindMethodsWithAnnotation(transformation);

    /// <summary>As <see cref="IClassTransformation.MatchMethodsWithAnnotation{T}"/>.</summary>
    public static IReadOnlyList<ITransformMethod> MatchMethodsWithAnnotation(
        this IClassTransformation transformation,
        Type annotationClass
    ) => AnnotationQueries.For(annotationClass).MatchMethodsWithAnnotation(transformation);

    /// <summary>As <see cref="ITransformField.GetAnnotation{T}"/>.</summary>
    public static Attribute? GetAnnotation(this ITransformField field, Type annotationClass) =>
        AnnotationQueries.For(annotationClass).GetAnnotation(field);

    /// <summary>As <see cref="ITransformMethod.GetAnnotation{T}"/>.</summary>
    public static Attribute? GetAnnotation(this ITransformMethod method, Type annotationClass) =>
        AnnotationQueries.For(annotationClass).GetAnnotation(method);

    /// <summary>As <see cref="ITransformMethod.GetParameterAnnotation{T}"/>.</summary>
    public static Attribute? GetParameterAnnotation(this ITransformMethod method, int index, Type annotationClass) =>
        AnnotationQueries.For(annotationClass).GetParameterAnnotation(method, index);

    /// <summary>As <see cref="IComponentMethodInvocation.GetMethodAnnotation{T}"/>.</summary>
    public static Attribute? GetMethodAnnotation(this IComponentMethodInvocation invocation, Type annotationClass) =>
        AnnotationQueries.For(annotationClass).GetMethodAnnotation(invocation);
}
