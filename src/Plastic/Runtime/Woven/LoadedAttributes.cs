using System.Reflection;

namespace Plastic.Runtime;

/// <summary>Reads a loaded method's attributes.</summary>
internal static class LoadedAttributes
{
    /// <summary>
    /// If the attribute is declared in the transformed assembly, and advice asks for the host's copy of it, it gets
    /// that copy.
    /// </summary>
    public static T[] Of<T>(MethodInfo method)
        where T : Attribute
    {
        T[] found = [.. method.GetCustomAttributes<T>(inherit: true)];
        if (
            found.Length == 0
            && method.DeclaringType is { } owner
            && method.IsDefined(typeof(System.CodeDom.Compiler.GeneratedCodeAttribute), inherit: false)
        )
        {
            // An introduced stub answers for the interface's method.
            var implemented = owner
                .GetInterfaces()
                .Select(owner.GetInterfaceMap)
                .SelectMany(map => map.InterfaceMethods.Zip(map.TargetMethods));
            found =
            [
                .. implemented
                    .Where(pair => pair.Second.HasSameMetadataDefinitionAs(method))
                    .SelectMany(pair => pair.First.GetCustomAttributes<T>()),
            ];
        }

        var host = typeof(T).Assembly;
        return found.Length > 0
            ? found
            :
            [
                .. method
                    .CustomAttributes.Where(data =>
                        data.AttributeType.Assembly != host
                        && data.AttributeType.Assembly.FullName == host.FullName
                        && typeof(T).IsAssignableFrom(Twin(data.AttributeType, host))
                    )
                    .Select(data => (T)Create(data, host)),
            ];
    }

    private static Type Twin(Type type, Assembly host) => host.GetType(type.FullName!) ?? type;

    private static object Create(CustomAttributeData data, Assembly host)
    {
        var type = Twin(data.AttributeType, host);
        var instance = type.GetConstructor([
                    .. data.Constructor.GetParameters().Select(parameter => Twin(parameter.ParameterType, host)),
                ])!
            .Invoke([.. data.ConstructorArguments.Select(argument => Value(argument, host))]);
        foreach (var named in data.NamedArguments)
        {
            type.GetField(named.MemberName)?.SetValue(instance, Value(named.TypedValue, host));
            type.GetProperty(named.MemberName)?.SetValue(instance, Value(named.TypedValue, host));
        }

        return instance;
    }

    private static object? Value(CustomAttributeTypedArgument argument, Assembly host)
    {
        if (argument.Value is not IReadOnlyList<CustomAttributeTypedArgument> items)
        {
            return argument.ArgumentType.IsEnum
                ? Enum.ToObject(Twin(argument.ArgumentType, host), argument.Value!)
                : argument.Value;
        }

        var array = Array.CreateInstance(Twin(argument.ArgumentType.GetElementType()!, host), items.Count);
        for (var i = 0; i < items.Count; i++)
        {
            array.SetValue(Value(items[i], host), i);
        }

        return array;
    }
}
