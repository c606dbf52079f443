using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Model;

namespace Plastic.Reading;

/// <summary>Small questions about Cecil's objects.</summary>
internal static class CecilExtensions
{
    /// <summary>The names of the assemblies that may see this one's internals.</summary>
    public static IEnumerable<string> Friends(this AssemblyDefinition assembly) =>
        assembly
            .CustomAttributes.Where(attribute => attribute.AttributeType.Name == "InternalsVisibleToAttribute")
            .Select(attribute => ((string)attribute.ConstructorArguments[0].Value).Split(',')[0].Trim());

    public static bool IsFileLocal(this TypeDefinition type) =>
        !type.IsNested
        && type.Name.StartsWith('<')
        && type.Name.Contains(">F", StringComparison.Ordinal)
        && type.Name.Contains("__", StringComparison.Ordinal);

    /// <summary>The type without its modreqs and modopts.</summary>
    public static TypeReference Bare(this TypeReference type) =>
        type is IModifierType modified ? modified.ElementType.Bare() : type;

    public static bool IsDelegate(this TypeDefinition type) => type.BaseType?.Name == "MulticastDelegate";

    public static bool IsVoid(this TypeReference type) => type.Bare().MetadataType == MetadataType.Void;

    /// <summary>Whether a value of the type may be a ref struct.</summary>
    public static bool IsStackOnly(this TypeReference type) =>
        type.Bare() switch
        {
            GenericParameter parameter => parameter.AllowByRefLikeConstraint,
            { MetadataType: MetadataType.TypedByReference } => true,
            { IsValueType: true, IsPrimitive: false } named and (GenericInstanceType or not TypeSpecification) =>
                named.Resolve() is { } found && Describer.Has(found, "IsByRefLikeAttribute"),
            _ => false,
        };

    /// <summary>The type and its base classes, as definitions.</summary>
    public static IEnumerable<TypeDefinition> Lineage(this TypeDefinition type)
    {
        for (var current = type; current is not null; current = current.BaseType?.Resolve())
        {
            yield return current;
        }
    }

    /// <summary>The argument that an instruction loads, stores or addresses, counting this; else -1.</summary>
    public static int ArgumentIndex(this Instruction instruction) =>
        instruction.OpCode.Code switch
        {
            >= Code.Ldarg_0 and <= Code.Ldarg_3 => instruction.OpCode.Code - Code.Ldarg_0,
            _ => instruction.Operand is ParameterDefinition parameter ? parameter.Sequence : -1,
        };

    /// <summary>The local that an instruction loads, stores or takes the address of; else -1.</summary>
    public static int LocalIndex(this Instruction instruction) =>
        instruction.OpCode.Code switch
        {
            >= Code.Ldloc_0 and <= Code.Ldloc_3 => instruction.OpCode.Code - Code.Ldloc_0,
            >= Code.Stloc_0 and <= Code.Stloc_3 => instruction.OpCode.Code - Code.Stloc_0,
            _ => instruction.Operand is VariableDefinition variable ? variable.Index : -1,
        };

    public static bool LoadsArgument(this Instruction instruction) =>
        instruction.OpCode.Code is (>= Code.Ldarg_0 and <= Code.Ldarg_3) or Code.Ldarg or Code.Ldarg_S;

    public static bool LoadsLocal(this Instruction instruction) =>
        instruction.OpCode.Code is (>= Code.Ldloc_0 and <= Code.Ldloc_3) or Code.Ldloc or Code.Ldloc_S;

    public static bool StoresLocal(this Instruction instruction) =>
        instruction.OpCode.Code is (>= Code.Stloc_0 and <= Code.Stloc_3) or Code.Stloc or Code.Stloc_S;

    /// <summary>Whether an instruction's operand is this, on every path.</summary>
    public static bool ActsOnThis(this MethodDefinition method, Instruction instruction)
    {
        var followsThis = method.HasThis && instruction.Previous?.ArgumentIndex() == 0;
        return followsThis && !method.Body.Instructions.Any(other => other.BranchTargets().Contains(instruction));
    }

    /// <summary>The instructions that a branch or a switch may jump to.</summary>
    public static Instruction[] BranchTargets(this Instruction instruction) =>
        instruction.Operand switch
        {
            Instruction target => [target],
            Instruction[] targets => targets,
            _ => [],
        };

    /// <summary>The source line of an instruction.</summary>
    public static SourceLocation? LocationOf(this MethodDefinition method, Instruction instruction)
    {
        if (!method.DebugInformation.HasSequencePoints)
        {
            return null;
        }

        for (var current = instruction; current is not null; current = current.Previous)
        {
            // An instruction that a pass has added has no offset yet.
            var hasOffset = current.Offset > 0 || current.Previous is null;
            if (hasOffset && method.DebugInformation.GetSequencePoint(current) is { IsHidden: false } point)
            {
                return new SourceLocation(point.Document.Url, point.StartLine);
            }
        }

        return null;
    }

    /// <summary>The method as its author knows it, seen through lambdas, state machines and moved bodies.</summary>
    public static string UserName(this MethodDefinition method)
    {
        var type = method.DeclaringType;
        var name = method.Name;
        while (type.Name.StartsWith('<') && type.DeclaringType is not null)
        {
            // A state machine's MoveNext has the user's name in the name of its class.
            name = name.StartsWith('<') ? name : type.Name;
            type = type.DeclaringType;
        }

        name = GeneratedNames.Original(name);
        return $"{Describer.ClrName(type).Replace('+', '.')}.{(name == ".ctor" ? "<constructor>" : name)}";
    }

    /// <summary>The method and line of an instruction: <c>Shop.Cart.Add (Cart.cs:12)</c>.</summary>
    public static string Where(this MethodDefinition method, Instruction instruction) =>
        method.UserName() + (method.LocationOf(instruction) is { } location ? $" ({location})" : "");
}
