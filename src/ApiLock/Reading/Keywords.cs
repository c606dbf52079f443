using Mono.Cecil;

namespace Plastic.Tool.Api.Reading;

/// <summary>The C# keywords of a declaration, in the order in which PublicApiGenerator writes them.</summary>
internal static class Keywords
{
    private static readonly Dictionary<string, string> Operators = new()
    {
        ["op_False"] = "false",
        ["op_True"] = "true",
        ["op_Addition"] = "+",
        ["op_UnaryPlus"] = "+",
        ["op_Subtraction"] = "-",
        ["op_UnaryNegation"] = "-",
        ["op_Multiply"] = "*",
        ["op_Division"] = "/",
        ["op_Modulus"] = "%",
        ["op_Increment"] = "++",
        ["op_Decrement"] = "--",
        ["op_OnesComplement"] = "~",
        ["op_LogicalNot"] = "!",
        ["op_BitwiseAnd"] = "&",
        ["op_BitwiseOr"] = "|",
        ["op_ExclusiveOr"] = "^",
        ["op_LeftShift"] = "<<",
        ["op_RightShift"] = ">>",
        ["op_Equality"] = "==",
        ["op_Inequality"] = "!=",
        ["op_GreaterThan"] = ">",
        ["op_GreaterThanOrEqual"] = ">=",
        ["op_LessThan"] = "<",
        ["op_LessThanOrEqual"] = "<=",
    };

    public static string? OperatorOf(MethodDefinition method) =>
        method.IsSpecialName && Operators.TryGetValue(method.Name, out var symbol) ? $"operator {symbol}" : null;

    public static string Of(TypeDefinition type)
    {
        var access = Access(type.IsPublic || type.IsNestedPublic);
        return access
            + type switch
            {
                { IsEnum: true } => "enum",
                { IsInterface: true } => "interface",
                { IsValueType: true } => OfStruct(type),
                _ when type.IsDelegate() => "delegate",
                _ => OfClass(type),
            };
    }

    public static string Of(MethodDefinition method) =>
        method.DeclaringType.IsInterface ? InInterface(method) : InClass(method);

    public static string Of(FieldDefinition field)
    {
        var storage = field switch
        {
            { HasConstant: true } => "const ",
            { IsStatic: true } => "static ",
            _ => "",
        };
        var required = field.HasMarker("RequiredMember") ? "required " : "";
        var mutability = field switch
        {
            { IsInitOnly: true } => "readonly ",
            _ when field.FieldType.HasModifier("IsVolatile") => "volatile ",
            _ => "",
        };
        return Access(field.IsPublic) + storage + required + mutability;
    }

    public static string OfAccessor(MethodDefinition accessor, bool isGetter, MethodDefinition widest)
    {
        var access = accessor.IsPublic == widest.IsPublic ? "" : "protected ";
        var setter = accessor.ReturnType.HasModifier("IsExternalInit") ? "init; " : "set; ";
        return access + (isGetter ? "get; " : setter);
    }

    private static string Access(bool isPublic) => isPublic ? "public " : "protected ";

    private static string OfStruct(TypeDefinition type)
    {
        var readOnly = type.HasMarker("IsReadOnly") ? "readonly " : "";
        var byReference = type.HasMarker("IsByRefLike") ? "ref " : "";
        return readOnly + byReference + (type.IsRecord() ? "record struct" : "struct");
    }

    private static string OfClass(TypeDefinition type)
    {
        var modifier = type switch
        {
            { IsAbstract: true, IsSealed: true } => "static ",
            { IsAbstract: true } => "abstract ",
            { IsSealed: true } => "sealed ",
            _ => "",
        };
        return modifier + (type.IsRecord() ? "record" : "class");
    }

    // In an interface, no modifier means public and abstract, as it does in the listing.
    private static string InInterface(MethodDefinition method)
    {
        var dispatch = method switch
        {
            { IsStatic: true, IsAbstract: true } => "static abstract ",
            { IsStatic: true, IsVirtual: true } => "static virtual ",
            { IsStatic: true } => "static ",
            { IsAbstract: true } => "",
            { IsVirtual: true } => "virtual ",
            _ => "sealed ",
        };
        return method.IsPublic ? dispatch : "protected " + dispatch;
    }

    private static string InClass(MethodDefinition method)
    {
        var dispatch = method switch
        {
            { IsStatic: true } => "static ",
            { IsVirtual: false } or { IsFinal: true, IsNewSlot: true } => "",
            { IsAbstract: true } => method.IsNewSlot ? "abstract " : "abstract override ",
            { IsNewSlot: true } => "virtual ",
            _ => method.IsFinal ? "sealed override " : "override ",
        };
        return Access(method.IsPublic) + dispatch;
    }
}
