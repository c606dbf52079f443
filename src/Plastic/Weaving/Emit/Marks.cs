using System.CodeDom.Compiler;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Mono.Cecil;

namespace Plastic.Weaving.Emit;

/// <summary>Marks generated members, so that serializers, debuggers and stack traces pass them by.</summary>
internal sealed class Marks(Importer importer)
{
    private static readonly byte[] NoArguments = [1, 0, 0, 0];
    private static readonly byte[] Never = [1, 0, 0, 0, 0, 0, 0, 0];

    private readonly Dictionary<Type, CustomAttribute> _plain = [];

    /// <summary>Cecil keeps no owner in an attribute, so one object serves every member.</summary>
    public CustomAttribute Plain(Type attribute) =>
        _plain.TryGetValue(attribute, out var known)
            ? known
            : _plain[attribute] = new CustomAttribute(importer.Method(attribute, ".ctor"), NoArguments);

    public CustomAttribute WithStrings(Type attribute, params string[] values)
    {
        var made = new CustomAttribute(
            importer.Method(attribute.GetConstructor(Array.ConvertAll(values, _ => typeof(string)))!)
        );
        Array.ForEach(values, value =>
            made.ConstructorArguments.Add(new CustomAttributeArgument(importer.Core.String, value))
        );
        return made;
    }

    /// <summary>For a member that holds the user's or a worker's code, which stays visible in traces.</summary>
    public T Generated<T>(T member)
        where T : ICustomAttributeProvider
    {
        member.CustomAttributes.Add(Plain(typeof(CompilerGeneratedAttribute)));
        return member;
    }

    /// <summary>For a member that a worker introduced. Tools take a compiler-generated member for no part of the API, so a visible one is marked otherwise.</summary>
    public T Introduced<T>(T member, bool isPrivate)
        where T : ICustomAttributeProvider
    {
        member.CustomAttributes.Add(
            isPrivate
                ? Plain(typeof(CompilerGeneratedAttribute))
                : WithStrings(typeof(GeneratedCodeAttribute), "Plastic", "1")
        );
        return member;
    }

    /// <summary>For plumbing.</summary>
    public T Hidden<T>(T member)
        where T : ICustomAttributeProvider
    {
        Generated(member);
        if (member is FieldDefinition field)
        {
            field.IsNotSerialized = true;
            field.CustomAttributes.Add(
                new CustomAttribute(importer.Method(typeof(DebuggerBrowsableAttribute), ".ctor"), Never)
            );
        }
        else
        {
            member.CustomAttributes.Add(Plain(typeof(StackTraceHiddenAttribute)));
        }

        return member;
    }

    /// <summary>
    /// For a user's method whose body has become a stub. The runtime leaves an aggressively inlined method out of
    /// traces, and unlike an attribute this does not change what reflection lists.
    /// </summary>
    public static void Stub(MethodDefinition method) =>
        method.AggressiveInlining = !method.NoInlining && !method.NoOptimization;
}
