using Mono.Cecil;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>A declaration, and whether it has reference types with nullable annotations.</summary>
internal sealed record WrittenDeclaration(Declaration Declaration, bool IsAnnotated);

/// <summary>
/// Writes exact declarations. Wherever PublicApiGenerator is right, they are spelled as it spells them.
/// </summary>
/// <param name="namedTypes">Collects every named type in a signature, by id.</param>
/// <param name="attributes">Writes the attributes.</param>
/// <param name="constants">Reads the values of constants and defaults.</param>
/// <param name="format">Decides how much is written.</param>
internal sealed class DeclarationWriter(
    Dictionary<string, TypeReference> namedTypes,
    AttributeWriter attributes,
    Constants constants,
    BaselineFormat format
)
{
    private static readonly HashSet<string> RecordMembers =
    [
        ".ctor",
        "EqualityContract",
        "Equals",
        "GetHashCode",
        "PrintMembers",
        "ToString",
        "op_Equality",
        "op_Inequality",
    ];

    /// <summary>The members that another assembly can name, without nested types.</summary>
    public static IEnumerable<IMemberDefinition> VisibleMembers(TypeDefinition type)
    {
        if (type.IsDelegate())
        {
            return [];
        }

        var methods = type.Methods.Where(method =>
            method is { SemanticsAttributes: MethodSemanticsAttributes.None, Name: not ".cctor" }
        );
        return
        [
            .. type.Fields.Where(field => field.IsVisible() && !field.IsRuntimeSpecialName),
            .. methods.Where(method => method.IsVisible()),
            .. type.Properties.Where(property => Accessors(property).Count > 0),
            .. type.Events.Where(@event => @event.AddMethod?.IsVisible() == true),
        ];
    }

    /// <summary>Whether the <c>record</c> keyword alone accounts for the member.</summary>
    public static bool IsImplied(IMemberDefinition member) =>
        RecordMembers.Contains(member.Name) && member.HasMarker("CompilerGenerated") && member.DeclaringType.IsRecord();

    public WrittenDeclaration Write(IMemberDefinition member)
    {
        var invoke =
            member is TypeDefinition candidate && candidate.IsDelegate()
                ? candidate.Methods.First(method => method.Name == "Invoke")
                : null;
        var signature = SignatureIn(invoke ?? member);
        var indexes = SignatureIn(member is PropertyDefinition indexer ? Accessors(indexer)[0] : null);
        var text = member switch
        {
            TypeDefinition type => invoke is null ? Type(type) : Delegate(type, invoke, signature),
            MethodDefinition method => Method(method, signature),
            PropertyDefinition property => Property(property, signature, indexes),
            EventDefinition @event => Event(@event, signature),
            _ => Field((FieldDefinition)member, signature),
        };
        var isOblivious = signature.Names.WroteOblivious || indexes.Names.WroteOblivious;
        var hasAnnotations = signature.Names.WroteAnnotated || indexes.Names.WroteAnnotated;
        var declaration = DeclarationParser.Parse(ContainerOf(member), text) with { IsOblivious = isOblivious };
        return new WrittenDeclaration(declaration, hasAnnotations && !isOblivious);
    }

    private static string ContainerOf(IMemberDefinition member) =>
        member switch
        {
            { DeclaringType: { } owner } => owner.Id(),
            TypeDefinition { Namespace: not "" } type => type.Namespace,
            _ => Declaration.Global,
        };

    private static List<MethodDefinition> Accessors(PropertyDefinition property) =>
        [.. new[] { property.GetMethod, property.SetMethod }.Where(accessor => accessor?.IsVisible() == true)];

    private static string Name(IMemberDefinition member) =>
        Literals.Identifier(member is TypeDefinition type ? type.SimpleName() : member.Name);

    // A nested type repeats the type parameters of the types around it.
    private static List<GenericParameter> OwnParameters(TypeDefinition type) =>
        [.. type.GenericParameters.Skip(type.DeclaringType?.GenericParameters.Count ?? 0)];

    private SignatureWriter SignatureIn(IMemberDefinition? nullableContext) =>
        new(new TypeNameWriter(nullableContext, namedTypes), attributes, constants, format);

    private string Method(MethodDefinition method, SignatureWriter signature)
    {
        var text =
            attributes.WriteAll(method)
            + CallingMarks(method)
            + attributes.WriteAll(method.MethodReturnType, "return: ")
            + Keywords.Of(method);
        if (method.HasMarker("IsReadOnly"))
        {
            text += "readonly ";
        }

        if (method.IsConstructor)
        {
            text += Name(method.DeclaringType);
        }
        else
        {
            text += $"{signature.Result(method.ReturnType, method.MethodReturnType)} ";
            text += Keywords.OperatorOf(method) ?? Name(method);
        }

        var parameters = signature.Parameters(method.Parameters, method.HasMarker("Extension"));
        if (method.CallingConvention == MethodCallingConvention.VarArg)
        {
            parameters += parameters == "" ? "__arglist" : ", __arglist";
        }

        text += signature.TypeParameters([.. method.GenericParameters]);
        return $"{text}({parameters}){signature.Constraints(method.GenericParameters)}";
    }

    // Says how source code calls the method, where its declaration does not show that.
    private string CallingMarks(MethodDefinition method)
    {
        var extension = ExtensionBlocks.MemberBehind(method);
        var marks = "";
        if (extension is not null)
        {
            marks += $"[{KnownAttributes.Extends}(typeof({TypeNameWriter.Plain(extension.Receiver)}))] ";
        }

        if (format == BaselineFormat.First)
        {
            return marks;
        }

        if (extension is not null)
        {
            marks += $"[{KnownAttributes.ExtensionKind}({Literals.Of(extension.Kind)})] ";
            marks += attributes.WriteAll(extension.Property);
        }

        if (!method.IsSpecialName && method.Name.StartsWith("op_", StringComparison.Ordinal))
        {
            marks += $"[{KnownAttributes.NotAnOperator}] ";
        }

        return marks;
    }

    private string Property(PropertyDefinition property, SignatureWriter signature, SignatureWriter indexes)
    {
        var accessors = Accessors(property);
        var getter = accessors.Find(accessor => accessor == property.GetMethod);
        var setter = accessors.Find(accessor => accessor == property.SetMethod);
        var widest = accessors.Find(accessor => accessor.IsPublic) ?? accessors[0];
        var parameters = getter?.Parameters.ToList() ?? [.. setter!.Parameters.SkipLast(1)];
        var text = attributes.WriteAll(property);
        if (parameters.Count > 0)
        {
            text += IndexerMarks(property);
        }

        text += attributes.WriteAll(getter, "get: ") + attributes.WriteAll(setter, "set: ");

        // The compiler moves [MaybeNull] and its kin from a property to the getter's result and the setter's value.
        text += attributes.WriteAll(getter?.MethodReturnType) + attributes.WriteAll(setter?.Parameters.LastOrDefault());
        text += Keywords.Of(widest);
        if (property.HasMarker("RequiredMember"))
        {
            text += "required ";
        }

        var type = signature.Result(property.PropertyType, property);
        var name = parameters.Count > 0 ? $"this[{indexes.Parameters(parameters)}]" : Name(property);
        var list = string.Concat(
            accessors.Select(accessor => Keywords.OfAccessor(accessor, accessor == getter, widest))
        );
        return $"{text}{type} {name} {{ {list}}}";
    }

    private string IndexerMarks(PropertyDefinition property)
    {
        var marks = "";
        if (property.Name != "Item")
        {
            marks += $"[{KnownAttributes.Compiler}IndexerName({Literals.Of(property.Name)})] ";
        }

        if (format >= BaselineFormat.Second && property.DeclaringType.DefaultMemberName() != property.Name)
        {
            marks += $"[{KnownAttributes.NotDefault}] ";
        }

        return marks;
    }

    private string Event(EventDefinition @event, SignatureWriter signature)
    {
        var type = signature.Names.Write(@event.EventType, @event);
        var text = attributes.WriteAll(@event);
        if (format >= BaselineFormat.Second)
        {
            text +=
                attributes.WriteAll(@event.AddMethod, "add: ") + attributes.WriteAll(@event.RemoveMethod, "remove: ");
        }

        return $"{text}{Keywords.Of(@event.AddMethod)}event {type} {Name(@event)}";
    }

    private string Field(FieldDefinition field, SignatureWriter signature)
    {
        var value = field.HasConstant ? $" = {Literals.Of(constants.Of(field))}" : "";
        if (field.DeclaringType.IsEnum)
        {
            return attributes.WriteAll(field) + Name(field) + value;
        }

        var type = field.Marker("FixedBuffer")?.ConstructorArguments[0].Value is TypeReference element
            ? TypeNameWriter.Plain(element) + "*"
            : signature.Result(field.FieldType, field);
        return $"{attributes.WriteAll(field)}{Keywords.Of(field)}{type} {Name(field)}{value}";
    }

    private string Delegate(TypeDefinition type, MethodDefinition invoke, SignatureWriter signature)
    {
        var start = attributes.WriteAll(type) + attributes.WriteAll(invoke.MethodReturnType, "return: ");
        var result = signature.Result(invoke.ReturnType, invoke.MethodReturnType);
        var name = Name(type) + signature.TypeParameters(OwnParameters(type));
        var parameters = signature.Parameters(invoke.Parameters);
        var constraints = SignatureIn(type).Constraints(OwnParameters(type));
        return $"{start}{Keywords.Of(type)} {result} {name}({parameters}){constraints}";
    }

    private string Type(TypeDefinition type)
    {
        var signature = SignatureIn(type);
        var bases = type
            .Interfaces.Where(implemented => implemented.InterfaceType.Resolve()?.IsVisible() != false)
            .OrderBy(implemented => implemented.InterfaceType.FullName, StringComparer.Ordinal)
            .Select(implemented => signature.Names.Write(implemented.InterfaceType, implemented))
            .ToList();
        var first = type.IsEnum ? type.Fields.First(field => !field.IsStatic).FieldType : type.BaseType;
        if (first?.FullName is not (null or "System.Object" or "System.ValueType" or "System.Int32"))
        {
            bases.Insert(0, signature.Names.Write(first, type));
        }

        var text = attributes.WriteAll(type);
        if (type.IsSerializable)
        {
            text += "[System.Serializable] ";
        }

        text += $"{Keywords.Of(type)} {Name(type)}{signature.TypeParameters(OwnParameters(type))}";
        if (bases.Count > 0)
        {
            text += $" : {string.Join(", ", bases)}";
        }

        return text + signature.Constraints(OwnParameters(type));
    }
}
