using Mono.Cecil;

namespace Plastic.Tool.Api.Reading;

/// <summary>
/// Keeps PublicApiGenerator's time linear. For each member it searches all members of the declaring type's bases. So
/// while it runs, each member has a stand-in for its declaring type, whose base holds just the answer: a twin of the
/// member if that hides one, and otherwise nothing. The listing is the same.
/// </summary>
internal sealed class MemberHomes : IDisposable
{
    private readonly List<(IMemberDefinition Member, TypeDefinition Real, TypeDefinition StandIn)> _moves = [];
    private readonly Dictionary<TypeDefinition, bool> _mayBeAttribute = [];
    private readonly HidingMembers _hiding = new();

    public MemberHomes(IEnumerable<TypeDefinition> types)
    {
        foreach (var type in types)
        {
            Plan(type);
        }

        foreach (var (member, _, standIn) in _moves)
        {
            member.DeclaringType = standIn;
        }
    }

    public static IEnumerable<IMemberDefinition> MembersOf(TypeDefinition type) =>
        type.Methods.Concat<IMemberDefinition>(type.Properties).Concat(type.Events);

    public void Dispose()
    {
        foreach (var (member, real, _) in _moves)
        {
            member.DeclaringType = real;
        }
    }

    // As a nested type, it has the real type's module, and a full name that starts with that of the real type.
    private static TypeDefinition StandInFor(TypeDefinition type) =>
        new("", "", type.Attributes) { DeclaringType = type };

    private static TypeDefinition StandInWithTwin(IMemberDefinition member)
    {
        var parent = new TypeDefinition("", "", TypeAttributes.Public);
        switch (member)
        {
            case MethodDefinition method:
                parent.Methods.Add(TwinOf(method));
                break;
            case PropertyDefinition property:
                parent.Properties.Add(new(property.Name, property.Attributes, property.PropertyType));
                break;
            case EventDefinition @event:
                parent.Events.Add(new(@event.Name, @event.Attributes, @event.EventType));
                break;
        }

        var standIn = StandInFor(member.DeclaringType);
        if (standIn.IsInterface)
        {
            standIn.Interfaces.Add(new InterfaceImplementation(parent));
        }
        else
        {
            standIn.BaseType = parent;
        }

        return standIn;
    }

    private static MethodDefinition TwinOf(MethodDefinition method)
    {
        var twin = new MethodDefinition(method.Name, method.Attributes, method.ReturnType)
        {
            HasThis = method.HasThis,
            CallingConvention = method.CallingConvention,
        };
        foreach (var parameter in method.Parameters)
        {
            twin.Parameters.Add(new ParameterDefinition(parameter.ParameterType));
        }

        foreach (var parameter in method.GenericParameters)
        {
            twin.GenericParameters.Add(new GenericParameter(parameter.Name, twin));
        }

        return twin;
    }

    // Cecil reads these on first use, through the declaring type.
    private static void ReadAhead(IMemberDefinition member)
    {
        switch (member)
        {
            case MethodDefinition method:
                _ = method.SemanticsAttributes;
                _ = method.GenericParameters.Sum(parameter => parameter.Constraints.Count);
                break;
            case PropertyDefinition property:
                _ = (property.GetMethod, property.SetMethod);
                break;
            case EventDefinition @event:
                _ = (@event.AddMethod, @event.RemoveMethod);
                break;
        }
    }

    private void Plan(TypeDefinition type)
    {
        foreach (var nested in type.NestedTypes.Where(nested => nested.IsVisible()))
        {
            Plan(nested);
        }

        // The generator finds the block of an extension member through its declaring type.
        if (type.NestedTypes.Any(ExtensionBlocks.IsBlock))
        {
            return;
        }

        var withoutBase = StandInFor(type);
        foreach (var member in MembersOf(type).Where(CanMove))
        {
            ReadAhead(member);
            _moves.Add((member, type, _hiding.Hides(member) ? StandInWithTwin(member) : withoutBase));
        }
    }

    // The generator also asks a member's declaring type whether it is a record, and a constructor's for its name.
    private bool CanMove(IMemberDefinition member) =>
        member.Name != "EqualityContract"
        && !(member.Name == ".ctor" && MayBeAttribute(member.DeclaringType, depth: 0));

    private bool MayBeAttribute(TypeDefinition type, int depth)
    {
        Limits.CheckInheritance(depth);
        if (!_mayBeAttribute.TryGetValue(type, out var mayBe))
        {
            mayBe = type.BaseType?.GetElementType() switch
            {
                _ when type.FullName == "System.Attribute" => true,
                TypeDefinition parent => MayBeAttribute(parent, depth + 1),
                var foreign => foreign?.FullName is not (null or "System.Object" or "System.ValueType"),
            };
            _mayBeAttribute.Add(type, mayBe);
        }

        return mayBe;
    }
}
