using System.Reflection;
using Plastic.Model;

namespace Plastic.Loading;

/// <summary>Answers what it can from the name, and asks the real type for the rest.</summary>
internal sealed class LoadingType(TypeRef described, Func<Type?> loaded) : StandInType(described, typeof(object))
{
    public override string Name
    {
        get
        {
            var fullName = FullName;
            var bracket = fullName.IndexOf('[');
            var withoutArguments = fullName.AsSpan(0, bracket >= 0 ? bracket : fullName.Length);
            return fullName[(withoutArguments.LastIndexOfAny('.', '+') + 1)..];
        }
    }

    public override string FullName => ClrName(Described);

    public override string? Namespace =>
        Described.Name.LastIndexOf('.') is >= 0 and var dot ? Described.Name[..dot] : null;

    public override Type UnderlyingSystemType => Real;

    /// <summary>
    /// The constructors of attributes such as [TypeConverter] ask for this before the class has loaded. They get it
    /// without a version.
    /// </summary>
    public override string? AssemblyQualifiedName => loaded()?.AssemblyQualifiedName ?? Qualified(Described);

    public override Assembly Assembly => Real.Assembly;

    public override Module Module => Real.Module;

    public override Type? BaseType => Real.BaseType;

    public override RuntimeTypeHandle TypeHandle => Real.TypeHandle;

    public override bool IsGenericType => Described is { Kind: TypeKind.Named, Arguments.Length: > 0 };

    public override bool IsConstructedGenericType => IsGenericType && !Described.IsOpen;

    public override Type? DeclaringType => Real.DeclaringType;

    private Type Real =>
        loaded()
        ?? throw new InvalidOperationException(
            $"{Described} is still being transformed, so only its name is known. "
                + "Keep the Type, and use it when the classes have loaded."
        );

    public override void Bind() => typeImpl = Real;

    public override string ToString() => FullName;

    public override bool Equals(object? o) => Equals(o as Type);

    public override bool Equals(Type? o)
    {
        if (o is StandInType other)
        {
            return Described.Equals(other.Described);
        }

        return o is not null && loaded() == o;
    }

    public override int GetHashCode() => Described.GetHashCode();

    public override bool IsAssignableFrom(Type? c) => Real.IsAssignableFrom(c is null ? null : Unwrap(c));

    // The members below would otherwise answer for System.Object before the class has loaded.
    public override Type[] GetInterfaces() => Real.GetInterfaces();

    public override MethodInfo[] GetMethods(BindingFlags bindingAttr) => Real.GetMethods(bindingAttr);

    public override FieldInfo[] GetFields(BindingFlags bindingAttr) => Real.GetFields(bindingAttr);

    public override FieldInfo? GetField(string name, BindingFlags bindingAttr) => Real.GetField(name, bindingAttr);

    public override PropertyInfo[] GetProperties(BindingFlags bindingAttr) => Real.GetProperties(bindingAttr);

    public override ConstructorInfo[] GetConstructors(BindingFlags bindingAttr) => Real.GetConstructors(bindingAttr);

    public override MemberInfo[] GetMembers(BindingFlags bindingAttr) => Real.GetMembers(bindingAttr);

    public override object[] GetCustomAttributes(bool inherit) => Real.GetCustomAttributes(inherit);

    public override object[] GetCustomAttributes(Type attributeType, bool inherit) =>
        Real.GetCustomAttributes(attributeType, inherit);

    public override bool IsDefined(Type attributeType, bool inherit) => Real.IsDefined(attributeType, inherit);

    public override Type? GetElementType() => Real.GetElementType();

    public override Type[] GetGenericArguments() => Real.GetGenericArguments();

    public override Type GetGenericTypeDefinition() => Real.GetGenericTypeDefinition();

    public override Type MakeArrayType() => Real.MakeArrayType();

    public override Type? GetInterface(string name, bool ignoreCase) => Real.GetInterface(name, ignoreCase);

    public override MemberInfo[] GetMember(string name, MemberTypes type, BindingFlags bindingAttr) =>
        Real.GetMember(name, type, bindingAttr);

    public override EventInfo[] GetEvents(BindingFlags bindingAttr) => Real.GetEvents(bindingAttr);

    public override Type[] GetNestedTypes(BindingFlags bindingAttr) => Real.GetNestedTypes(bindingAttr);

    protected override bool HasElementTypeImpl() => IsArrayImpl();

    protected override PropertyInfo? GetPropertyImpl(
        string name,
        BindingFlags bindingAttr,
        Binder? binder,
        Type? returnType,
        Type[]? types,
        ParameterModifier[]? modifiers
    ) =>
        types is null
            ? Real.GetProperty(name, bindingAttr)
            : Real.GetProperty(name, bindingAttr, binder, returnType, types, modifiers);

    protected override ConstructorInfo? GetConstructorImpl(
        BindingFlags bindingAttr,
        Binder? binder,
        CallingConventions callConvention,
        Type[] types,
        ParameterModifier[]? modifiers
    ) => Real.GetConstructor(bindingAttr, binder, callConvention, types, modifiers);

    protected override MethodInfo? GetMethodImpl(
        string name,
        BindingFlags bindingAttr,
        Binder? binder,
        CallingConventions callConvention,
        Type[]? types,
        ParameterModifier[]? modifiers
    ) =>
        types is null
            ? Real.GetMethod(name, bindingAttr)
            : Real.GetMethod(name, bindingAttr, binder, callConvention, types, modifiers);

    protected override TypeAttributes GetAttributeFlagsImpl() => Real.Attributes;

    protected override bool IsValueTypeImpl() => Described.IsValueType;

    protected override bool IsArrayImpl() => Described.Kind == TypeKind.Array;

    private static string ClrName(TypeRef type) => ClrName(type, ClrName);

    private static string ClrName(TypeRef type, Func<TypeRef, string> argument) =>
        type.Kind switch
        {
            TypeKind.Array => $"{ClrName(type.Element, argument)}[{new string(',', Math.Max(type.Number - 1, 0))}]",
            _ => type.Arguments.Length == 0 || type.IsOpen
                ? type.Name
                : $"{type.Name}[{string.Join(',', type.Arguments.Select(argument))}]",
        };

    private static string Qualified(TypeRef type) =>
        ClrName(type, argument => $"[{Qualified(argument)}]")
        + (AssemblyOf(type) is { } assembly ? $", {assembly}" : "");

    private static string? AssemblyOf(TypeRef type) =>
        type.Kind == TypeKind.Array ? AssemblyOf(type.Element) : type.Assembly;
}
