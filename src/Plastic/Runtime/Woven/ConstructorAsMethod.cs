using System.Globalization;
using System.Reflection;

namespace Plastic.Runtime;

/// <summary>Shows a constructor as a void method named <c>.ctor</c>, so that one advice serves both.</summary>
internal sealed class ConstructorAsMethod(ConstructorInfo constructor) : MethodInfo
{
    public override string Name => constructor.Name;

    public override Type? DeclaringType => constructor.DeclaringType;

    public override Type? ReflectedType => constructor.ReflectedType;

    public override Module Module => constructor.Module;

    public override int MetadataToken => constructor.MetadataToken;

    public override MethodAttributes Attributes => constructor.Attributes;

    public override RuntimeMethodHandle MethodHandle => constructor.MethodHandle;

    public override Type ReturnType => typeof(void);

    public override ParameterInfo ReturnParameter => new Action(GC.Collect).Method.ReturnParameter;

    public override ICustomAttributeProvider ReturnTypeCustomAttributes => ReturnParameter;

    private ConstructorInfo Constructor => constructor;

    public override MethodInfo GetBaseDefinition() => this;

    public override Type[] GetGenericArguments() => [];

    public override ParameterInfo[] GetParameters() => constructor.GetParameters();

    public override MethodImplAttributes GetMethodImplementationFlags() => constructor.GetMethodImplementationFlags();

    public override IList<CustomAttributeData> GetCustomAttributesData() => constructor.GetCustomAttributesData();

    public override object[] GetCustomAttributes(bool inherit) => constructor.GetCustomAttributes(inherit);

    public override object[] GetCustomAttributes(Type attributeType, bool inherit) =>
        constructor.GetCustomAttributes(attributeType, inherit);

    public override bool IsDefined(Type attributeType, bool inherit) => constructor.IsDefined(attributeType, inherit);

    public override object? Invoke(
        object? obj,
        BindingFlags invokeAttr,
        Binder? binder,
        object?[]? parameters,
        CultureInfo? culture
    ) => constructor.Invoke(obj, invokeAttr, binder, parameters, culture);

    public override bool Equals(object? obj) =>
        obj is ConstructorAsMethod other && other.Constructor.Equals(constructor);

    public override int GetHashCode() => constructor.GetHashCode();

    public override string? ToString() => constructor.ToString();
}
