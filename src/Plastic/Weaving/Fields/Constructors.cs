using Mono.Cecil;
using Mono.Cecil.Cil;
using Plastic.Reading;

namespace Plastic.Weaving.Fields;

/// <summary>
/// Reads the shape that C# gives a constructor: initialisers, the call of another constructor, then the body.
/// </summary>
internal static class Constructors
{
    /// <summary>The calls of <c>base(...)</c> or <c>this(...)</c>.</summary>
    public static IEnumerable<Instruction> ChainCalls(MethodDefinition constructor) =>
        constructor.Body.Instructions.Where(IsChainCall);

    /// <summary>Whether this is a record's copy constructor.</summary>
    public static bool IsCopy(MethodDefinition method) =>
        method is { IsConstructor: true, Parameters: [var original] }
        && IsOwnType(original.ParameterType, method.DeclaringType)
        && method.DeclaringType.Methods.Any(found => found.Name == "<Clone>$");

    /// <summary>
    /// Whether an access gives a field its first value: in an initialiser, or in the copy constructor that C# writes
    /// for a record.
    /// </summary>
    public static bool Initialises(MethodDefinition method, Instruction access, FieldDefinition field)
    {
        if (method is not { IsConstructor: true, IsStatic: false } || method.DeclaringType != field.DeclaringType)
        {
            return false;
        }

        if (IsCopy(method) && Describer.Has(method, "CompilerGeneratedAttribute"))
        {
            return true;
        }

        var instructions = method.Body.Instructions;
        var chainCall = ChainCalls(method).FirstOrDefault();
        var comesFirst = chainCall is not null && instructions.IndexOf(access) < instructions.IndexOf(chainCall);
        return comesFirst && IsFirstStore(access, field);
    }

    /// <summary>Whether an initialiser only stores the type's default.</summary>
    public static bool StoresDefault(Instruction store)
    {
        if (store.OpCode.Code == Code.Ldflda)
        {
            return store.Next.OpCode.Code == Code.Initobj;
        }

        var value = store.Previous;
        while (value.OpCode.Code is Code.Volatile or Code.Conv_I8 or Code.Conv_U8 or Code.Conv_I or Code.Conv_U)
        {
            value = value.Previous;
        }

        // The constant must be the whole expression, not the last arm of a conditional.
        return value.Previous?.ArgumentIndex() == 0
            && value switch
            {
                { OpCode.Code: Code.Ldnull or Code.Ldc_I4_0 } => true,
                { OpCode.Code: Code.Ldc_I4 or Code.Ldc_I4_S or Code.Ldc_I8 } => value.Operand is 0 or 0L or (sbyte)0,
                { Operand: float single } => BitConverter.SingleToInt32Bits(single) == 0,
                { Operand: double number } => BitConverter.DoubleToInt64Bits(number) == 0,
                {
                    OpCode.Code: Code.Ldsfld,
                    Operand: FieldReference { Name: "Zero", DeclaringType.FullName: "System.Decimal" }
                } => true,
                _ => false,
            };
    }

    // C# calls a struct's constructor with 'call' to make a value in place. It calls a class's so only to chain.
    private static bool IsChainCall(Instruction instruction) =>
        instruction.OpCode.Code == Code.Call
        && instruction.Operand is MethodReference { Name: ".ctor", DeclaringType.IsValueType: false };

    /// <summary>Whether a type is the class as its own code names it: <c>Box&lt;T&gt;</c> inside that class.</summary>
    private static bool IsOwnType(TypeReference type, TypeDefinition owner)
    {
        if (type is not GenericInstanceType instance)
        {
            return type == owner;
        }

        var positions = instance.GenericArguments.Select(argument => (argument as GenericParameter)?.Position ?? -1);
        return instance.ElementType == owner
            && positions.SequenceEqual(Enumerable.Range(0, instance.GenericArguments.Count));
    }

    // A captured constructor parameter is a field too. Other fields' initialisers may use it after its first store.
    private static bool IsFirstStore(Instruction access, FieldDefinition field)
    {
        for (var earlier = access.Previous; earlier is not null; earlier = earlier.Previous)
        {
            if (earlier.Operand is FieldReference same && same.Name == field.Name && same.Resolve() == field)
            {
                return false;
            }
        }

        return access.OpCode.Code == Code.Stfld || access.Next.OpCode.Code == Code.Initobj;
    }
}
