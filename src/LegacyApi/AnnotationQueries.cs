using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Plastic.LegacyApi;

/// <summary>Calls the generic annotation queries for an attribute type that is known only at run time.</summary>
internal abstract class AnnotationQueries
{
    private static readonly ConditionalWeakTable<Type, AnnotationQueries> Made = new();

    public static AnnotationQueries For(Type annotationClass)
    {
        ArgumentNullException.ThrowIfNull(annotationClass);
        return Made.GetValue(annotationClass, Make);
    }

    public abstract Attribute? GetAnnotation(IClassTransformation transformation);

    public abstract Attribute? GetFieldAnnotation(IClassTransformation transformation, string fieldName);

    public abstract Attribute? GetMethodAnnotation(
        IClassTransformation transformation,
        TransformMethodSignature signature
    );

    public abstract IReadOnlyList<string> FindFieldsWithAnnotation(IClassTransformation transformation);

    public abstract IReadOnlyList<ITransformField> MatchFieldsWithAnnotation(IClassTransformation transformation);

    public abstract IReadOnlyList<TransformMethodSignature> FindMethodsWithAnnotation(
        IClassTransformation transformation
    );

    public abstract IReadOnlyList<ITransformMethod> MatchMethodsWithAnnotation(IClassTransformation transformation);

    public abstract Attribute? GetAnnotation(ITransformField field);

    public abstract Attribute? GetAnnotation(ITransformMethod method);

    public abstract Attribute? GetParameterAnnotation(ITransformMethod method, int index);

    public abstract Attribute? GetMethodAnnotation(IComponentMethodInvocation invocation);

    [UnconditionalSuppressMessage(
        "AOT",
        "IL3050",
        Justification = "An attribute is a class, so it shares the code that is compiled for Of<Attribute>."
    )]
    private static AnnotationQueries Make(Type annotationClass)
    {
        if (annotationClass == typeof(Attribute))
        {
            return new Of<Attribute>();
        }

        var type = annotationClass.UnderlyingSystemType;
        if (!type.IsSubclassOf(typeof(Attribute)) || type.ContainsGenericParameters)
        {
            throw new ArgumentException(
                $"{type} is no attribute. Give a class that derives from Attribute, with its type arguments.",
                nameof(annotationClass)
            );
        }

        return (AnnotationQueries)Activator.CreateInstance(typeof(Of<>).MakeGenericType(type))!;
    }

    private sealed class Of<T> : AnnotationQueries
        where T : Attribute
    {
        public override Attribute? GetAnnotation(IClassTransformation transformation) =>
            transformation.GetAnnotation<T>();

        public override Attribute? GetFieldAnnotation(IClassTransformation transformation, string fieldName) =>
            transformation.GetFieldAnnotation<T>(fieldName);

        public override Attribute? GetMethodAnnotation(
            IClassTransformation transformation,
            TransformMethodSignature signature
        ) => transformation.GetMethodAnnotation<T>(signature);

        public override IReadOnlyList<string> FindFieldsWithAnnotation(IClassTransformation transformation) =>
            transformation.FindFieldsWithAnnotation<T>();

        public override IReadOnlyList<ITransformField> MatchFieldsWithAnnotation(IClassTransformation transformation) =>
            transformation.MatchFieldsWithAnnotation<T>();

        public override IReadOnlyList<TransformMethodSignature> FindMethodsWithAnnotation(
            IClassTransformation transformation
        ) => transformation.FindMethodsWithAnnotation<T>();

        public override IReadOnlyList<ITransformMethod> MatchMethodsWithAnnotation(
            IClassTransformation transformation
        ) => transformation.MatchMethodsWithAnnotation<T>();

        public override Attribute? GetAnnotation(ITransformField field) => field.GetAnnotation<T>();

        public override Attribute? GetAnnotation(ITransformMethod method) => method.GetAnnotation<T>();

        public override Attribute? GetParameterAnnotation(ITransformMethod method, int index) =>
            method.GetParameterAnnotation<T>(index);

        public override Attribute? GetMethodAnnotation(IComponentMethodInvocation invocation) =>
            invocation.GetMethodAnnotation<T>();
    }
}
