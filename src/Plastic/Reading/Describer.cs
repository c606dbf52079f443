using Mono.Cecil;
using Plastic.Model;
using Flags = System.Reflection;

namespace Plastic.Reading;

/// <summary>Turns Cecil's objects into descriptions.</summary>
internal sealed class Describer
{
    private const MethodImplAttributes RuntimeAsync = (MethodImplAttributes)0x2000;

    private readonly Dictionary<TypeReference, TypeRef> _named = [];
    private readonly TailCalls _tailCalls = new();

    public static string ClrName(TypeReference type)
    {
        if (type.DeclaringType is { } outer)
        {
            return $"{ClrName(outer)}+{type.Name}";
        }

        return type.Namespace.Length == 0 ? type.Name : $"{type.Namespace}.{type.Name}";
    }

    public static string AssemblyOf(TypeReference type) =>
        type.Scope is ModuleDefinition module ? module.Assembly.Name.Name : type.Scope.Name;

    public static bool Has(ICustomAttributeProvider provider, string attributeName) =>
        provider.HasCustomAttributes
        && provider.CustomAttributes.Any(attribute => attribute.AttributeType.Name == attributeName);

    public static RefKind RefKindOf(ParameterDefinition parameter)
    {
        if (parameter.ParameterType.Bare() is not ByReferenceType)
        {
            return RefKind.None;
        }

        if (parameter.IsOut && !parameter.IsIn)
        {
            return RefKind.Out;
        }

        var isReadOnly = Has(parameter, "IsReadOnlyAttribute") || Has(parameter, "RequiresLocationAttribute");
        return isReadOnly ? RefKind.In : RefKind.Ref;
    }

    public TypeRef Type(TypeReference type)
    {
        switch (type)
        {
            case GenericParameter parameter:
                return TypeRef.Parameter(
                    parameter.Type == GenericParameterType.Method,
                    parameter.Name,
                    parameter.Position
                );
            case IModifierType modified:
                var inner = Type(modified.ElementType);
                return inner.With(
                    inner.Arguments,
                    [.. inner.Modifiers, new TypeModifier(type.IsRequiredModifier, Type(modified.ModifierType))]
                );
            case GenericInstanceType instance:
                return Type(instance.ElementType).With([.. instance.GenericArguments.Select(Type)], []);
            case ArrayType array:
                return Type(array.ElementType).Wrap(TypeKind.Array, array.IsVector ? 0 : array.Rank);
            case FunctionPointerType pointer:
                return new TypeRef(
                    TypeKind.FunctionPointer,
                    "",
                    [.. pointer.Parameters.Select(parameter => Type(parameter.ParameterType)), Type(pointer.ReturnType)]
                )
                {
                    Number = (int)pointer.CallingConvention,
                };
            case TypeSpecification wrapper:
                return Type(wrapper.ElementType).Wrap(type.IsByReference ? TypeKind.ByRef : TypeKind.Pointer);
            default:
                return Named(type);
        }
    }

    public TypeFacts Header(TypeDefinition type) =>
        new(
            ClrName(type),
            AssemblyOf(type),
            (Flags.TypeAttributes)type.Attributes,
            type.BaseType is null ? null : Type(type.BaseType),
            [.. type.Interfaces.Select(implemented => Type(implemented.InterfaceType))],
            TypeParameters(type),
            Attributes(type)
        );

    public MemberFacts Members(TypeDefinition type)
    {
        var groups = new List<AccessorGroup>();
        var ofAccessors = new Dictionary<MethodDefinition, AttributeFacts[]>();
        void AddGroup(IMemberDefinition member, MethodDefinition? first, MethodDefinition? second)
        {
            var attributes = Attributes(member);
            groups.Add(
                new AccessorGroup(member.Name, member is EventDefinition, first?.Name, second?.Name, attributes)
            );
            foreach (var accessor in new[] { first, second }.OfType<MethodDefinition>())
            {
                ofAccessors[accessor] = attributes;
            }
        }

        foreach (var property in type.Properties)
        {
            AddGroup(property, property.GetMethod, property.SetMethod);
        }

        foreach (var declared in type.Events)
        {
            AddGroup(declared, declared.AddMethod, declared.RemoveMethod);
        }

        return new MemberFacts(
            [.. type.Fields.Select(Field)],
            [.. type.Methods.Select(method => Method(method, ofAccessors.GetValueOrDefault(method) ?? []))],
            [.. groups],
            [.. type.NestedTypes.Select(nested => nested.Name.Split('`')[0]).Where(CSharpWords.IsIdentifier)]
        );
    }

    /// <summary>A method without its attributes and location.</summary>
    public MethodFacts Signature(MethodDefinition method) => Signature(method, _ => []);

    /// <summary>Why a method that is not abstract has no body that can be wrapped.</summary>
    private string? Obstacle(MethodDefinition method)
    {
        if (method.IsAbstract)
        {
            return null;
        }

        if (!method.HasBody || method.RVA == 0)
        {
            return MethodFacts.Extern;
        }

        if (method.CallingConvention == MethodCallingConvention.VarArg)
        {
            return "The method takes __arglist, which cannot be passed on.";
        }

        if ((method.ImplAttributes & RuntimeAsync) != 0)
        {
            return "The method is compiled as runtime-async, whose body cannot be wrapped.";
        }

        return _tailCalls.IsInCycle(method)
            ? "The method can reach itself through tail calls. Wrapped, those would overflow the stack."
            : null;
    }

    private static TypeRef[] DeclaredExceptions(AttributeFacts[] attributes) =>
        [
            .. attributes
                .Where(attribute => attribute.Type.Is("Plastic.Abstractions.ThrowsAttribute"))
                .SelectMany(attribute => attribute.Arguments)
                .Select(argument => argument.Value)
                .OfType<TypeRef>(),
        ];

    private static string ImplementedName(MethodReference implemented) =>
        $"{ClrName(implemented.DeclaringType.GetElementType())}.{implemented.Name}";

    private static ParameterDefinition? ConstructorParameter(TypeDefinition type, string name) =>
        type
            .Methods.Where(method => method.IsConstructor)
            .SelectMany(method => method.Parameters)
            .FirstOrDefault(parameter => parameter.Name == name);

    private static SourceLocation? Location(MethodDefinition? method)
    {
        if (method is not { HasBody: true, Module.SymbolReader: { } symbols })
        {
            return null;
        }

        // An async method or an iterator has its lines in its state machine.
        var point = symbols.Read(method)?.SequencePoints.FirstOrDefault(found => !found.IsHidden);
        return point is not null
            ? new SourceLocation(point.Document.Url, point.StartLine)
            : Location(StateMachineOf(method)?.Methods.FirstOrDefault(found => found.Name == "MoveNext"));
    }

    private static TypeDefinition? StateMachineOf(MethodDefinition method) =>
        method
            .CustomAttributes.FirstOrDefault(attribute =>
                attribute.AttributeType.Name.EndsWith("StateMachineAttribute", StringComparison.Ordinal)
            )
            ?.ConstructorArguments.FirstOrDefault()
            .Value as TypeDefinition;

    private TypeRef Named(TypeReference type)
    {
        if (!_named.TryGetValue(type, out var described))
        {
            var isValueType = type.IsValueType || type.MetadataType == MetadataType.Void;
            described = TypeRef.Named(ClrName(type), AssemblyOf(type), isValueType);
            _named[type] = described;
        }

        return described;
    }

    private MethodFacts Signature(MethodDefinition method, Func<ParameterDefinition, AttributeFacts[]> attributes)
    {
        var parameters = new ParameterFacts[method.Parameters.Count];
        for (var i = 0; i < parameters.Length; i++)
        {
            var parameter = method.Parameters[i];
            parameters[i] = new ParameterFacts(
                parameter.Name,
                Type(parameter.ParameterType),
                RefKindOf(parameter),
                attributes(parameter)
            );
        }

        return new MethodFacts(
            method.Name,
            (Flags.MethodAttributes)method.Attributes,
            Type(method.ReturnType),
            parameters
        )
        {
            TypeParameters = TypeParameters(method),
        };
    }

    private MethodFacts Method(MethodDefinition method, AttributeFacts[] groupAttributes)
    {
        var attributes = Attributes(method);
        return Signature(method, Attributes) with
        {
            Token = method.MetadataToken.ToInt32(),
            Attributes = attributes,
            GroupAttributes = groupAttributes,
            Throws = attributes.Length == 0 ? [] : DeclaredExceptions(attributes),
            Implements = method.HasOverrides ? [.. method.Overrides.Select(ImplementedName)] : [],
            ReturnsReadOnly =
                method.ReturnType.Bare().IsByReference && Has(method.MethodReturnType, "IsReadOnlyAttribute"),
            Location = Location(method),
            Obstacle = Obstacle(method),
        };
    }

    private FieldFacts Field(FieldDefinition field)
    {
        var name = GeneratedNames.OfStorage(field.Name);
        PropertyDefinition? property = null;
        ICustomAttributeProvider? source = null;
        if (name != field.Name)
        {
            // The user wrote a property or a parameter of the primary constructor, and put the attributes there.
            property = field.DeclaringType.Properties.FirstOrDefault(found => found.Name == name);
            source = (ICustomAttributeProvider?)property ?? ConstructorParameter(field.DeclaringType, name);
        }

        return new FieldFacts(
            name,
            field.Name,
            (Flags.FieldAttributes)field.Attributes,
            Type(field.FieldType),
            [.. source is null ? [] : Attributes(source), .. Attributes(field)],
            Location(property?.GetMethod)
        );
    }

    private TypeParameterFacts[] TypeParameters(IGenericParameterProvider owner) =>
        owner.HasGenericParameters ? [.. owner.GenericParameters.Select(TypeParameter)] : [];

    private TypeParameterFacts TypeParameter(GenericParameter parameter) =>
        new(
            parameter.Name,
            (Flags.GenericParameterAttributes)parameter.Attributes,
            [.. parameter.Constraints.Select(constraint => Type(constraint.ConstraintType))]
        );

    private AttributeFacts[] Attributes(ICustomAttributeProvider provider) =>
        !provider.HasCustomAttributes ? [] : [.. provider.CustomAttributes.Select(Attribute)];

    private AttributeFacts Attribute(CustomAttribute attribute)
    {
        var type = Type(attribute.AttributeType);
        TypeRef[] parameters = [.. attribute.Constructor.Parameters.Select(parameter => Type(parameter.ParameterType))];
        try
        {
            AttributeValue[] arguments = [.. attribute.ConstructorArguments.Select(Value)];
            NamedValue[] named =
            [
                .. attribute
                    .Fields.Concat(attribute.Properties)
                    .Select(argument => new NamedValue(argument.Name, Value(argument.Argument))),
            ];
            return new AttributeFacts(
                type,
                parameters,
                arguments,
                named,
                attribute.IsResolved ? null : "a type in them was not found."
            );
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // Workers never ask for most attributes, so the error is kept until one asks for this one.
            return new AttributeFacts(type, parameters, [], [], e.Message);
        }
    }

    private AttributeValue Value(CustomAttributeArgument argument) =>
        argument.Value switch
        {
            CustomAttributeArgument boxed => Value(boxed),
            CustomAttributeArgument[] items => new AttributeValue(Type(argument.Type), Array.ConvertAll(items, Value)),
            TypeReference type => new AttributeValue(Type(argument.Type), Type(type)),
            var value => new AttributeValue(Type(argument.Type), value),
        };
}
