using Mono.Cecil;
using Plastic.Tool.Api.Model;

namespace Plastic.Tool.Api.Reading;

/// <summary>A declaration, and whether it has reference types with nullable annotations.</summary>
internal sealed record WrittenDeclaration(Declaration Declaration, bool IsAnnotated);

/// <summary>Writes exact declarations. Wherever PublicApiGenerator is right, they are spelled as it spells them.</summary>
/// <param name="seen">Collects every named type in a signature, by id.</param>
internal sealed class DeclarationWriter(Dictionary<string, TypeReference> seen)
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

    private static readonly Dictionary<string, string> Operators = (
        "False false,True true,Addition +,UnaryPlus +,Subtraction -,UnaryNegation -,Multiply *,Division /,Modulus %,Increment ++,Decrement --,"
        + "OnesComplement ~,LogicalNot !,BitwiseAnd &,BitwiseOr |,ExclusiveOr ^,LeftShift <<,RightShift >>,Equality ==,Inequality !=,"
        + "GreaterThan >,GreaterThanOrEqual >=,LessThan <,LessThanOrEqual <="
    )
        .Split(',')
        .Select(pair => pair.Split(' '))
        .ToDictionary(pair => "op_" + pair[0], pair => "operator " + pair[1]);

    /// <summary>The members that another assembly can name, without nested types.</summary>
    public static IEnumerable<IMemberDefinition> VisibleMembers(TypeDefinition type) =>
        type.IsDelegate()
            ? []
            :
            [
                .. type.Fields.Where(field => field.IsVisible() && !field.IsRuntimeSpecialName),
                .. type.Methods.Where(method =>
                    method.IsVisible()
                    && method.SemanticsAttributes == MethodSemanticsAttributes.None
                    && method.Name != ".cctor"
                ),
                .. type.Properties.Where(property => Accessors(property).Count > 0),
                .. type.Events.Where(@event => @event.AddMethod?.IsVisible() == true),
            ];

    /// <summary>Whether the <c>record</c> keyword alone accounts for the member.</summary>
    public static bool IsImplied(IMemberDefinition member) =>
        RecordMembers.Contains(member.Name) && member.HasMarker("CompilerGenerated") && member.DeclaringType.IsRecord();

    public WrittenDeclaration Write(IMemberDefinition member)
    {
        var invoke =
            member is TypeDefinition candidate && candidate.IsDelegate()
                ? candidate.Methods.First(method => method.Name == "Invoke")
                : null;
        var names = new TypeNameWriter(invoke ?? member, seen);
        var indexes = new TypeNameWriter(member is PropertyDefinition indexer ? Accessors(indexer)[0] : null, seen);
        var text = member switch
        {
            TypeDefinition type => invoke is null ? Type(type) : Delegate(type, invoke, names),
            MethodDefinition method => Method(method, names),
            PropertyDefinition property => Property(property, names, indexes),
            EventDefinition @event =>
                $"{AttributeWriter.Write(@event)}{Modifiers(@event.AddMethod)}event {names.Write(@event.EventType, @event)} {Name(@event)}",
            _ => Field((FieldDefinition)member, names),
        };

        var container = member.DeclaringType?.Id()
            ?? (member is TypeDefinition { Namespace: not "" and var space } ? space : Declaration.Global);
        var isOblivious = names.WroteOblivious || indexes.WroteOblivious;
        return new(
            DeclarationParser.Parse(container, text) with
            {
                IsOblivious = isOblivious,
            },
            !isOblivious && (names.WroteAnnotated || indexes.WroteAnnotated)
        );
    }

    private static List<MethodDefinition> Accessors(PropertyDefinition property) =>
        [.. new[] { property.GetMethod, property.SetMethod }.Where(accessor => accessor?.IsVisible() == true)];

    private static string Name(IMemberDefinition member) =>
        Literals.Identifier(member is TypeDefinition type ? type.SimpleName() : member.Name);

    private static string Access(TypeDefinition type) =>
        type.IsPublic || type.IsNestedPublic ? "public " : "protected ";

    // A nested type repeats the type parameters of the types around it.
    private static List<GenericParameter> OwnParameters(TypeDefinition type) =>
        [.. type.GenericParameters.Skip(type.DeclaringType?.GenericParameters.Count ?? 0)];

    // In an interface, no modifier means public and abstract, as it does in the listing.
    private static string Modifiers(MethodDefinition method) =>
        method.DeclaringType.IsInterface
            ? (method.IsPublic ? "" : "protected ")
                + method switch
                {
                    { IsStatic: true, IsAbstract: true } => "static abstract ",
                    { IsStatic: true, IsVirtual: true } => "static virtual ",
                    { IsStatic: true } => "static ",
                    { IsAbstract: true } => "",
                    { IsVirtual: true } => "virtual ",
                    _ => "sealed ",
                }
            : (method.IsPublic ? "public " : "protected ")
                + method switch
                {
                    { IsStatic: true } => "static ",
                    { IsVirtual: false } or { IsFinal: true, IsNewSlot: true } => "",
                    { IsAbstract: true } => method.IsNewSlot ? "abstract " : "abstract override ",
                    { IsNewSlot: true } => "virtual ",
                    _ => method.IsFinal ? "sealed override " : "override ",
                };

    private static string Method(MethodDefinition method, TypeNameWriter names)
    {
        var start =
            AttributeWriter.Write(method)
            + (
                ExtensionBlocks.ReceiverOf(method) is { } receiver
                    ? $"[{KnownAttributes.Extends}(typeof({AttributeWriter.TypeName(receiver)}))] "
                    : ""
            )
            + AttributeWriter.Write(method.MethodReturnType, "return: ")
            + Modifiers(method)
            + (method.HasMarker("IsReadOnly") ? "readonly " : "");
        var name = method.IsConstructor
            ? Name(method.DeclaringType)
            : $"{names.Result(method.ReturnType, method.MethodReturnType)} {(method.IsSpecialName ? Operators.GetValueOrDefault(method.Name) : null) ?? Name(method)}";
        var parameters = names.Parameters(method.Parameters, method.HasMarker("Extension"));
        if (method.CallingConvention == MethodCallingConvention.VarArg)
        {
            parameters += parameters == "" ? "__arglist" : ", __arglist";
        }

        return $"{start}{name}{SignatureWriter.TypeParameters([.. method.GenericParameters])}({parameters}){names.Constraints(method.GenericParameters)}";
    }

    private static string Property(PropertyDefinition property, TypeNameWriter names, TypeNameWriter indexes)
    {
        var accessors = Accessors(property);
        var getter = accessors.Find(accessor => accessor == property.GetMethod);
        var setter = accessors.Find(accessor => accessor == property.SetMethod);
        var widest = accessors.Find(accessor => accessor.IsPublic) ?? accessors[0];
        var parameters = getter?.Parameters.ToList() ?? [.. setter!.Parameters.SkipLast(1)];

        string Accessor(MethodDefinition accessor) =>
            (accessor.IsPublic == widest.IsPublic ? "" : "protected ")
            + (
                accessor == getter ? "get; "
                : accessor.ReturnType.HasModifier("IsExternalInit") ? "init; "
                : "set; "
            );

        // The compiler moves [MaybeNull] and its kin from a property to the getter's result and the setter's value.
        return AttributeWriter.Write(property)
            + (
                parameters.Count > 0 && property.Name != "Item"
                    ? $"[{KnownAttributes.Compiler}IndexerName({Literals.Of(property.Name)})] "
                    : ""
            )
            + AttributeWriter.Write(getter, "get: ")
            + AttributeWriter.Write(setter, "set: ")
            + AttributeWriter.Write(getter?.MethodReturnType)
            + AttributeWriter.Write(setter?.Parameters.LastOrDefault())
            + Modifiers(widest)
            + (property.HasMarker("RequiredMember") ? "required " : "")
            + $"{names.Result(property.PropertyType, property)} {(parameters.Count > 0 ? $"this[{indexes.Parameters(parameters)}]" : Name(property))}"
            + $" {{ {string.Concat(accessors.Select(Accessor))}}}";
    }

    private static string Field(FieldDefinition field, TypeNameWriter names)
    {
        var value = field.HasConstant ? $" = {Literals.Of(field.Constant)}" : "";
        if (field.DeclaringType.IsEnum)
        {
            return AttributeWriter.Write(field) + Name(field) + value;
        }

        var type = field.Marker("FixedBuffer")?.ConstructorArguments[0].Value is TypeReference element
            ? AttributeWriter.TypeName(element) + "*"
            : names.Result(field.FieldType, field);
        return AttributeWriter.Write(field)
            + (field.IsPublic ? "public " : "protected ")
            + (
                field.HasConstant ? "const "
                : field.IsStatic ? "static "
                : ""
            )
            + (field.HasMarker("RequiredMember") ? "required " : "")
            + (
                field.IsInitOnly ? "readonly "
                : field.FieldType.HasModifier("IsVolatile") ? "volatile "
                : ""
            )
            + $"{type} {Name(field)}{value}";
    }

    private string Delegate(TypeDefinition type, MethodDefinition invoke, TypeNameWriter names) =>
        $"{AttributeWriter.Write(type)}{AttributeWriter.Write(invoke.MethodReturnType, "return: ")}{Access(type)}delegate "
        + $"{names.Result(invoke.ReturnType, invoke.MethodReturnType)} {Name(type)}{SignatureWriter.TypeParameters(OwnParameters(type))}"
        + $"({names.Parameters(invoke.Parameters)}){new TypeNameWriter(type, seen).Constraints(OwnParameters(type))}";

    private string Type(TypeDefinition type)
    {
        var names = new TypeNameWriter(type, seen);
        var keywords = type switch
        {
            { IsEnum: true } => "enum",
            { IsInterface: true } => "interface",
            { IsValueType: true } => (type.HasMarker("IsReadOnly") ? "readonly " : "")
                + (type.HasMarker("IsByRefLike") ? "ref " : "")
                + (type.IsRecord() ? "record struct" : "struct"),
            _ => (
                type.IsAbstract
                    ? type.IsSealed
                        ? "static "
                        : "abstract "
                    : type.IsSealed
                        ? "sealed "
                        : ""
            ) + (type.IsRecord() ? "record" : "class"),
        };

        var first = type.IsEnum ? type.Fields.First(field => !field.IsStatic).FieldType : type.BaseType;
        var bases = type
            .Interfaces.Where(implemented => implemented.InterfaceType.Resolve()?.IsVisible() != false)
            .OrderBy(implemented => implemented.InterfaceType.FullName, StringComparer.Ordinal)
            .Select(implemented => names.Write(implemented.InterfaceType, implemented))
            .ToList();
        if (first?.FullName is not (null or "System.Object" or "System.ValueType" or "System.Int32"))
        {
            bases.Insert(0, names.Write(first, type));
        }

        return $"{AttributeWriter.Write(type)}{(type.IsSerializable ? "[System.Serializable] " : "")}{Access(type)}{keywords} {Name(type)}"
            + SignatureWriter.TypeParameters(OwnParameters(type))
            + (bases.Count == 0 ? "" : $" : {string.Join(", ", bases)}")
            + names.Constraints(OwnParameters(type));
    }
}
