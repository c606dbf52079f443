using System.CodeDom.Compiler;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Mono.Cecil;

namespace Plastic.Weaving.Emit;

/// <summary>Marks generated members, so that serializers, debuggers and stack traces pass them by.</summary>
internal sealed class Marks(Importer importer)
{
    // Encoded attribute arguments: none, and DebuggerBrowsableState.Never.
    private static readonly byte[] NoArguments = [1, 0, 0, 0];
    private static readonly byte[] Never = [1, 0, 0, 0, 0, 0, 0, 0];

    private readonly Dictionary<Type, CustomAttribute> _plain = [];

    /// <summary>An attribute without arguments. Cecil lets one such object serve any number of members.</summary>
    public CustomAttribute Plain(Type attribute)
    {
        if (!_plain.TryGetValue(attribute, out var made))
        {
            made = new CustomAttribute(importer.Method(attribute, ".ctor"), NoArguments);
            _plain[attribute] = made;
        }

        return made;
    }

    public CustomAttribute WithStrings(Type attribute, params string[] values)
    {
        var constructor = attribute.GetConstructor(Array.ConvertAll(values, _ => typeof(string)))!;
        var made = new CustomAttribute(importer.Method(constructor));
        foreach (var value in values)
        {
            made.ConstructorArguments.Add(new CustomAttributeArgument(importer.Core.String, value));
        }

        return made;
    }

    /// <summary>For a member that holds the user's or a worker's code, which stays visible in traces.</summary>
    public T Generated<T>(T member)
        where T : ICustomAttributeProvider
    {
        member.CustomAttributes.Add(Plain(typeof(CompilerGeneratedAttribute)));
        return member;
    }

    /// <summary>
    /// Marks a member that a worker introduced. A visible one gets <c>[GeneratedCode]</c>, because API tools leave out
    /// whatever is <c>[CompilerGenerated]</c>.
    /// </summary>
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

    /// <summary>
    /// Marks a member that holds only Plastic's own code or state, and hides it from traces and debuggers.
    /// </summary>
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
    /// Hides from stack traces a user's method whose body has moved elsewhere. The runtime leaves out a method that is
    /// marked for inlining, and reflection lists no attribute for that mark.
    /// </summary>
    public static void Stub(MethodDefinition method) =>
        method.AggressiveInlining = !method.NoInlining && !method.NoOptimization;
}
