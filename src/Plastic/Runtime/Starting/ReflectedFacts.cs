using System.Collections.ObjectModel;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Plastic.Model;
using Plastic.Runtime;

namespace Plastic.Starting;

/// <summary>Describes a loaded type, as the weaver describes one that it reads from a file.</summary>
internal static class ReflectedFacts
{
    private const string Trimmed = "What a trimmer has removed is not in the program, which is then the right answer.";

    /// <summary>Stands for a method's token, which only has to differ from the 0 of an introduced method.</summary>
    private const int SomeToken = -1;

    /// <summary>Metadata stores these as flags, and reflection alone shows them as attributes.</summary>
    private static readonly string[] FlagAttributes =
    [
        "System.NonSerializedAttribute",
        "System.SerializableAttribute",
        "System.Runtime.InteropServices.ComImportAttribute",
        "System.Runtime.InteropServices.DllImportAttribute",
        "System.Runtime.InteropServices.FieldOffsetAttribute",
        "System.Runtime.InteropServices.InAttribute",
        "System.Runtime.InteropServices.MarshalAsAttribute",
        "System.Runtime.InteropServices.OptionalAttribute",
        "System.Runtime.InteropServices.OutAttribute",
        "System.Runtime.InteropServices.PreserveSigAttribute",
    ];

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = Trimmed)]
    public static TypeFacts Header(Type type) =>
        new(
            type.FullName!,
            type.Assembly.GetName().Name!,
            type.Attributes,
            type.BaseType is null ? null : Describe(type.BaseType),
            Array.ConvertAll(type.GetInterfaces(), Describe),
            Array.ConvertAll(type.GetGenericArguments(), TypeParameter),
            Attributes(type.CustomAttributes)
        );

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = Trimmed)]
    public static MemberFacts Members(Type type)
    {
        var properties = type.GetProperties(ReflectedTypes.AllDeclared);
        MethodBase[] methods =
        [
            .. type.GetConstructors(ReflectedTypes.AllDeclared),
            .. type.GetMethods(ReflectedTypes.AllDeclared),
        ];
        return new MemberFacts(
            [.. type.GetFields(ReflectedTypes.AllDeclared).Where(IsWritten).Select(found => Field(found, properties))],
            [.. methods.Where(IsWritten).Select(Method)],
            [.. properties.Select(Property), .. type.GetEvents(ReflectedTypes.AllDeclared).Select(Event)],
            [
                .. type.GetNestedTypes(ReflectedTypes.AllDeclared)
                    .Select(nested => nested.Name.Split('`')[0])
                    .Where(CSharpWords.IsIdentifier),
            ]
        );
    }

    /// <summary>The members that the weaver adds for itself have a dollar sign in their names.</summary>
    private static bool IsWritten(MemberInfo member) => !member.Name.Contains('$');

    private static TypeRef Describe(Type type) => ReflectedTypes.Describe(type);

    private static TypeParameterFacts TypeParameter(Type parameter) =>
        new(
            parameter.Name,
            parameter.GenericParameterAttributes,
            Array.ConvertAll(parameter.GetGenericParameterConstraints(), Describe)
        );

    private static FieldFacts Field(FieldInfo field, PropertyInfo[] properties)
    {
        var name = GeneratedNames.OfStorage(field.Name);
        var property = Array.Find(properties, found => found.Name == name);
        var attributes = Attributes((property?.CustomAttributes ?? []).Concat(field.CustomAttributes));
        return new FieldFacts(name, field.Name, field.Attributes, Describe(field.FieldType), attributes, null);
    }

    private static MethodFacts Method(MethodBase method)
    {
        var returnType = method is MethodInfo info ? Describe(info.ReturnType) : TypeRef.Void;
        var attributes = Attributes(method.CustomAttributes);
        var declaredExceptions = attributes
            .Where(attribute => attribute.Type.Is(typeof(Abstractions.ThrowsAttribute).FullName!))
            .SelectMany(attribute => attribute.Arguments)
            .Select(argument => argument.Value)
            .OfType<TypeRef>();
        return new MethodFacts(
            method.Name,
            method.Attributes,
            returnType,
            [.. method.GetParameters().Select(Parameter)]
        )
        {
            Token = SomeToken,
            TypeParameters = method.IsGenericMethod ? [.. method.GetGenericArguments().Select(TypeParameter)] : [],
            Attributes = attributes,
            GroupAttributes = Attributes(GroupOf(method)?.CustomAttributes ?? []),
            Throws = [.. declaredExceptions],
        };
    }

    private static MemberInfo? GroupOf(MethodBase method) =>
        method is MethodInfo accessor && LoadedAccessor.Chain(accessor) is [var own, ..] ? own.Group : null;

    private static ParameterFacts Parameter(ParameterInfo parameter) =>
        new(
            parameter.Name ?? "",
            Describe(parameter.ParameterType),
            RefKindOf(parameter),
            Attributes(parameter.CustomAttributes)
        );

    private static RefKind RefKindOf(ParameterInfo parameter) =>
        parameter switch
        {
            { ParameterType.IsByRef: false } => RefKind.None,
            { IsOut: true, IsIn: false } => RefKind.Out,
            { IsOut: false, IsIn: true } => RefKind.In,
            _ => RefKind.Ref,
        };

    private static AccessorGroup Property(PropertyInfo property) =>
        new(
            property.Name,
            IsEvent: false,
            property.GetMethod?.Name,
            property.SetMethod?.Name,
            Attributes(property.CustomAttributes)
        );

    private static AccessorGroup Event(EventInfo found) =>
        new(
            found.Name,
            IsEvent: true,
            found.AddMethod?.Name,
            found.RemoveMethod?.Name,
            Attributes(found.CustomAttributes)
        );

    private static AttributeFacts[] Attributes(IEnumerable<CustomAttributeData> attributes) =>
        [.. attributes.Where(data => !FlagAttributes.Contains(data.AttributeType.FullName)).Select(Attribute)];

    private static AttributeFacts Attribute(CustomAttributeData data) =>
        new(
            Describe(data.AttributeType),
            [.. data.Constructor.GetParameters().Select(parameter => Describe(parameter.ParameterType))],
            [.. data.ConstructorArguments.Select(Value)],
            [.. data.NamedArguments.Select(named => new NamedValue(named.MemberName, Value(named.TypedValue)))],
            Error: null
        );

    private static AttributeValue Value(CustomAttributeTypedArgument argument)
    {
        var value = argument.Value switch
        {
            ReadOnlyCollection<CustomAttributeTypedArgument> items => items.Select(Value).ToArray(),
            Type type => Describe(type),
            var plain => plain,
        };
        return new AttributeValue(Describe(argument.ArgumentType), value);
    }
}
