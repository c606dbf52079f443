using System.CodeDom.Compiler;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Plastic.Model;

namespace Plastic.Runtime;

/// <summary>Reads a loaded method's attributes, by the same rules as planning reads them from an assembly.</summary>
internal static class LoadedAttributes
{
    private const string LoadTimeOnly =
        "Only an assembly that is transformed at load time has a twin, and Plastic.Core cannot be trimmed.";

    private const string KeptInterfaces =
        "A woven assembly tells the trimmer to keep the interfaces that workers introduced.";

    private static readonly ConditionalWeakTable<MethodInfo, List<LoadedAccessor>> Accessors = [];

    /// <summary>The method's attributes. An accessor also has those of its property or event.</summary>
    public static T[] Of<T>(MethodInfo method)
        where T : Attribute
    {
        var chain = method.IsSpecialName ? Accessors.GetValue(method, LoadedAccessor.Chain) : null;
        var found = chain is { Count: > 0 } ? OfAccessor<T>(chain) : [];
        return found.Length > 0 ? found : OfMethodAlone<T>(method);
    }

    public static T[] OfMethodAlone<T>(MethodInfo method)
        where T : Attribute
    {
        T[] found = [.. method.GetCustomAttributes<T>(inherit: true)];
        if (found.Length == 0 && method.IsDefined(typeof(GeneratedCodeAttribute), inherit: false))
        {
            // An introduced stub answers for the interface's method.
            found = [.. Implemented(method).SelectMany(Of<T>)];
        }

        return found.Length > 0 ? found : HostCopies<T>(method);
    }

    private static T[] OfAccessor<T>(List<LoadedAccessor> chain)
        where T : Attribute
    {
        var own = chain[0];
        var found = new List<T>();
        foreach (var accessor in chain)
        {
            var isAuto = own.IsAuto || accessor.IsAuto;
            var ofGroup = DeclaredOn<T>(accessor.Group).Where(attribute => !isAuto || IsOptedIn(own, attribute));
            var nearer = found.ToArray();
            foreach (var attribute in DeclaredOn<T>(accessor.Method).Concat(ofGroup))
            {
                if (accessor == own || IsInherited(attribute, nearer))
                {
                    found.Add(attribute);
                }
            }
        }

        return [.. found];
    }

    private static bool IsOptedIn(LoadedAccessor accessor, Attribute attribute)
    {
        var names = WovenAssemblies.Find(accessor.Method.DeclaringType!)?.AutoPropertyAttributes ?? [];
        return Values.Lineage(attribute.GetType()).Any(type => names.Contains(ReflectedTypes.Describe(type).Name));
    }

    /// <summary>Whether a base's attribute counts. Unless it allows several uses, a nearer one hides it.</summary>
    private static bool IsInherited(Attribute attribute, Attribute[] nearer)
    {
        var type = attribute.GetType();
        var usage = type.GetCustomAttribute<AttributeUsageAttribute>(inherit: true);
        if (usage is { Inherited: false })
        {
            return false;
        }

        return usage is { AllowMultiple: true } || !Array.Exists(nearer, other => other.GetType() == type);
    }

    private static T[] DeclaredOn<T>(MemberInfo member)
        where T : Attribute
    {
        T[] found = [.. member.GetCustomAttributes<T>(inherit: false)];
        return found.Length > 0 ? found : HostCopies<T>(member);
    }

    [UnconditionalSuppressMessage("Trimming", "IL2062", Justification = KeptInterfaces)]
    [UnconditionalSuppressMessage("Trimming", "IL2072", Justification = KeptInterfaces)]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = KeptInterfaces)]
    private static List<MethodInfo> Implemented(MethodInfo stub)
    {
        var implemented = new List<MethodInfo>();
        var owner = stub.DeclaringType!;
        if (owner.IsInterface)
        {
            return implemented;
        }

        foreach (var contract in owner.GetInterfaces())
        {
            var map = owner.GetInterfaceMap(contract);
            for (var i = 0; i < map.TargetMethods.Length; i++)
            {
                if (map.TargetMethods[i]?.HasSameMetadataDefinitionAs(stub) == true)
                {
                    implemented.Add(map.InterfaceMethods[i]);
                }
            }
        }

        return implemented;
    }

    /// <summary>
    /// An attribute that is declared in the transformed assembly has a twin in the host's copy of that assembly. Advice
    /// that asks for the twin gets one with the same arguments.
    /// </summary>
    private static T[] HostCopies<T>(MemberInfo member)
        where T : Attribute
    {
        var host = typeof(T).Assembly;
        var twinned = member.CustomAttributes.Where(data =>
            data.AttributeType.Assembly != host
            && data.AttributeType.Assembly.FullName == host.FullName
            && typeof(T).IsAssignableFrom(Twin(data.AttributeType, host))
        );
        return [.. twinned.Select(data => (T)Create(data, host))];
    }

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = LoadTimeOnly)]
    private static Type Twin(Type type, Assembly host) => host.GetType(type.FullName!) ?? type;

    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = LoadTimeOnly)]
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

    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = LoadTimeOnly)]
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
