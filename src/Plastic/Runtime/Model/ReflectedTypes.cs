using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Plastic.Model;

/// <summary>Describes loaded types.</summary>
internal static class ReflectedTypes
{
    /// <summary>Selects every member that a type itself declares.</summary>
    public const BindingFlags AllDeclared =
        BindingFlags.DeclaredOnly
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static;

    public static TypeRef Describe(Type type) =>
        type switch
        {
            StandInType standIn => standIn.Described,
            { IsByRef: true } => Describe(type.GetElementType()!).Wrap(TypeKind.ByRef),
            { IsPointer: true } => Describe(type.GetElementType()!).Wrap(TypeKind.Pointer),
            { IsArray: true } => Describe(type.GetElementType()!)
                .Wrap(TypeKind.Array, type.IsSZArray ? 0 : type.GetArrayRank()),
            { IsGenericParameter: true } => TypeRef.Parameter(
                type.IsGenericMethodParameter,
                type.Name,
                type.GenericParameterPosition
            ),
            { IsFunctionPointer: true } => new TypeRef(
                TypeKind.FunctionPointer,
                "",
                [
                    .. type.GetFunctionPointerParameterTypes().Select(Describe),
                    Describe(type.GetFunctionPointerReturnType()),
                ]
            ),
            _ => TypeRef.Named(
                (type.IsGenericType ? type.GetGenericTypeDefinition() : type).FullName!,
                type.Assembly.GetName().Name,
                type.IsValueType,
                Array.ConvertAll(type.GetGenericArguments(), Describe)
            ),
        };

    public static string Describe(ParameterInfo parameter)
    {
        var refKind = parameter switch
        {
            { ParameterType.IsByRef: false } => RefKind.None,
            { IsOut: true } => RefKind.Out,
            { IsIn: true } => RefKind.In,
            _ => RefKind.Ref,
        };
        return ParameterFacts.Spell(Describe(parameter.ParameterType), refKind);
    }

    /// <summary>The assemblies that a type and its parts come from.</summary>
    public static IEnumerable<Assembly> AssembliesOf(Type type) =>
        type switch
        {
            StandInType or { IsGenericParameter: true } or { IsFunctionPointer: true } => [],
            { HasElementType: true } => AssembliesOf(type.GetElementType()!),
            _ => type.GenericTypeArguments.SelectMany(AssembliesOf).Append(type.Assembly),
        };

    /// <summary>Builds a loaded type, given a way to load the named types in it.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2055", Justification = Trimming.AlreadyNamed)]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = Trimming.AlreadyNamed)]
    public static Type Build(TypeRef type, Func<TypeRef, Type> named) =>
        type.Kind switch
        {
            TypeKind.Array => type.Number == 0
                ? Build(type.Element, named).MakeArrayType()
                : Build(type.Element, named).MakeArrayType(type.Number),
            TypeKind.ByRef => Build(type.Element, named).MakeByRefType(),
            TypeKind.Pointer => Build(type.Element, named).MakePointerType(),
            TypeKind.Named when type.Arguments.Length == 0 || type.IsOpen => named(type),
            TypeKind.Named => named(type)
                .MakeGenericType(Array.ConvertAll(type.Arguments, argument => Build(argument, named))),
            _ => throw new ArgumentException($"{type} has no Type of its own. Name a closed type."),
        };
}
