using System.Globalization;
using System.Reflection;
using System.Reflection.Emit;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning.Instructions;

/// <summary>Constants, stack shuffles, conversions, arrays and arithmetic.</summary>
internal sealed class ValueOperations(CodeFrame frame)
{
    private InstructionBody Code => frame.Code;

    private OperandStack Stack => frame.Stack;

    public void Constant(object? value)
    {
        if (value is Type loaded)
        {
            TypeConstant(frame.Type(loaded));
            return;
        }

        var type = value is null ? null : frame.Owner.Planner.Describe(value.GetType());
        var plain =
            value is Enum
                ? Convert.ChangeType(value, Enum.GetUnderlyingType(value.GetType()), CultureInfo.InvariantCulture)
                : value;
        EmitConstant(plain, type);
        Stack.Push(new StackValue(type, value as int?));
    }

    public void TypeConstant(TypeRef type)
    {
        var result = TypeRef.Core("Type", false);
        var fromHandle = new MethodFacts(
            nameof(Type.GetTypeFromHandle),
            MethodAttributes.Static,
            result,
            [new("handle", TypeRef.Core("RuntimeTypeHandle", true), RefKind.None, [])]
        );
        Code.Emit(OpCodes.Ldtoken, type).Emit(OpCodes.Call, new MethodRef(result, fromHandle, []));
        Stack.Push(result);
    }

    public void Dupe(int depth)
    {
        if (depth is < 0 or > 2)
        {
            throw frame.Refuse($"the depth is {depth}, and must be 0, 1 or 2");
        }

        var values = Stack.Spill(depth + 1);
        Stack.Reload(values.Prepend(values[^1]));
    }

    public void Swap()
    {
        var values = Stack.Spill(2);
        Stack.Reload([values[1], values[0]]);
    }

    public void Pop()
    {
        if (Stack.Drop(1)[0].Raw is null)
        {
            Code.Emit(OpCodes.Pop);
        }
    }

    public void RequireWide()
    {
        if (!Primitives.IsWide(Stack.Peek(1)[0].Type))
        {
            throw frame.Refuse("it needs a long or a double");
        }
    }

    public void Box(TypeRef type)
    {
        Stack.Take([Boxable(type)]);
        if (!type.IsReference)
        {
            Code.Emit(OpCodes.Box, type);
        }

        Stack.Push(type.IsReference ? new StackValue(type) : new StackValue(TypeRef.Object) { Sources = [type] });
    }

    public void Unbox(TypeRef type)
    {
        if (type.IsReference)
        {
            Stack.Push(TakeReference());
        }
        else
        {
            Cast(type);
        }
    }

    public void Cast(TypeRef type)
    {
        TakeReference();
        Code.Emit(type.IsReference ? OpCodes.Castclass : OpCodes.Unbox_Any, Boxable(type));
        Stack.Push(type);
    }

    public void InstanceOf(TypeRef type)
    {
        TakeReference();
        Code.Emit(OpCodes.Isinst, Boxable(type)).Emit(OpCodes.Ldnull).Emit(OpCodes.Cgt_Un);
        Stack.Push(TypeRef.Bool);
    }

    /// <summary>The type of the array that lies under <paramref name="depth"/> other values.</summary>
    public TypeRef ArrayAt(int depth)
    {
        var type = Stack.Peek(depth + 1)[0].Type;
        var array = type is { IsByRef: true } ? type.Element : type;
        if (array is not { Kind: TypeKind.Array, Number: 0 })
        {
            throw frame.Refuse("it needs an array of one dimension");
        }

        return array;
    }

    public void ArrayLength()
    {
        Stack.Take([ArrayAt(0)]);
        Code.Emit(OpCodes.Ldlen).Emit(OpCodes.Conv_I4);
        Stack.Push(TypeRef.Int);
    }

    public void ArrayElement()
    {
        var array = ArrayAt(1);
        Stack.Take([array, TypeRef.Int]);
        Code.Emit(OpCodes.Ldelem, array.Element);
        Stack.Push(array.Element);
    }

    public void ArrayElement(int index, TypeRef type)
    {
        var element = ArrayAt(0).Element;
        if (index < 0)
        {
            throw frame.Refuse("the index is negative");
        }

        Constant(index);
        ArrayElement();
        if (Stack.Fits(new StackValue(element), type))
        {
            return;
        }

        var castMaySucceed = element.IsReference && (type.IsParameter || frame.Resolver.IsSubtype(type, element));
        if (!castMaySucceed)
        {
            throw frame.Refuse($"an element of {element}[] is never a {type}");
        }

        Cast(type);
    }

    /// <summary>Computes <c>(a &gt; b) - (a &lt; b)</c>.</summary>
    public void Compare(TypeRef type)
    {
        if (CSharpWords.AliasOf(type.Name) is not ("long" or "float" or "double"))
        {
            throw frame.Refuse("it compares long, float or double");
        }

        Stack.Take([type, type]);
        var a = Code.AddLocal(type);
        var b = Code.AddLocal(type);
        Code.Emit(OpCodes.Stloc, b).Emit(OpCodes.Stloc, a);
        Code.Emit(OpCodes.Ldloc, a).Emit(OpCodes.Ldloc, b).Emit(OpCodes.Cgt);

        // For floating point, clt.un is true of NaN as well.
        var lessThan = Primitives.IsInteger(type) ? OpCodes.Clt : OpCodes.Clt_Un;
        Code.Emit(OpCodes.Ldloc, a).Emit(OpCodes.Ldloc, b).Emit(lessThan);
        Code.Emit(OpCodes.Sub);
        Stack.Push(TypeRef.Int);
    }

    public void Arithmetic(OpCode signed, OpCode unsigned)
    {
        var type = RequireNumbers(Stack.TakeValues(2));
        Code.Emit(Primitives.IsUnsigned(type) ? unsigned : signed);
        Stack.Push(type);
    }

    /// <summary>Pops a condition's operands, and jumps if it does not hold.</summary>
    public void JumpUnless(Condition condition, CodeLabel target)
    {
        switch (condition)
        {
            case Condition.Null or Condition.NonNull:
                TakeReference();
                break;
            case Condition.Zero or Condition.NonZero:
                TakeInteger(condition);
                break;
            case Condition.Equal or Condition.NotEqual:
                TestEquality();
                break;
            case Condition.LessThan:
                TestOrder(OpCodes.Clt, OpCodes.Clt_Un);
                break;
            case Condition.Greater:
                TestOrder(OpCodes.Cgt, OpCodes.Cgt_Un);
                break;
            default:
                throw frame.Refuse($"{condition} is no condition");
        }

        var holdsAtZero = condition is Condition.Null or Condition.Zero or Condition.NotEqual;
        Code.Emit(holdsAtZero ? OpCodes.Brtrue : OpCodes.Brfalse, target);
    }

    private void TakeInteger(Condition condition)
    {
        var type = Stack.TakeValues(1)[0].Type;
        if (type is null || !Primitives.IsInteger(Primitives.Underlying(type, frame.Resolver)))
        {
            throw frame.Refuse($"{condition} needs an integer or a bool");
        }
    }

    private void TestEquality()
    {
        var pair = Stack.TakeValues(2);
        var areReferences = Array.TrueForAll(pair, value => value.IsReference);
        if (!areReferences && !TypeRef.Bool.Equals(Stack.Common(pair[0], pair[1])?.Type))
        {
            RequireNumbers(pair);
        }

        Code.Emit(OpCodes.Ceq);
    }

    private void TestOrder(OpCode signed, OpCode unsigned)
    {
        var type = RequireNumbers(Stack.TakeValues(2));
        Code.Emit(Primitives.IsUnsigned(type) ? unsigned : signed);
    }

    /// <summary>Refuses a pair that is not two numbers of one type, and returns the type of their sum.</summary>
    private TypeRef RequireNumbers(StackValue[] pair)
    {
        var common = Stack.Common(pair[0], pair[1])?.Type;
        var type = common is null ? null : Primitives.Underlying(common, frame.Resolver);
        if (type is null || !Primitives.IsNumber(type))
        {
            throw frame.Refuse("it needs two numbers of one type");
        }

        var isHeldAsInt = Primitives.RangeOf(type) is not null && !Primitives.IsUnsigned(type);
        return isHeldAsInt ? TypeRef.Int : type;
    }

    private StackValue TakeReference()
    {
        var value = Stack.TakeValues(1)[0];
        if (!value.IsReference)
        {
            throw frame.Refuse("it needs a reference; box a value first");
        }

        return value;
    }

    private TypeRef Boxable(TypeRef type)
    {
        var parameters =
            type.Kind == TypeKind.MethodParameter ? frame.Method.TypeParameters : frame.Owner.Plan.Type.TypeParameters;
        var mayBeRefStruct = type.IsParameter
            ? parameters[type.Number].AllowsRefStruct
            : frame.Resolver.IsRefStruct(type);
        if (type.IsPointer || mayBeRefStruct)
        {
            throw frame.Refuse($"{type} cannot be boxed");
        }

        return type;
    }

    private void EmitConstant(object? value, TypeRef? type)
    {
        switch (value)
        {
            case null:
                Code.Emit(OpCodes.Ldnull);
                break;
            case string:
                Code.Emit(OpCodes.Ldstr, value);
                break;
            case bool or char or sbyte or byte or short or ushort or int:
                Code.Emit(OpCodes.Ldc_I4, Convert.ToInt32(value, CultureInfo.InvariantCulture));
                break;
            case uint number:
                Code.Emit(OpCodes.Ldc_I4, unchecked((int)number));
                break;
            case long:
                Code.Emit(OpCodes.Ldc_I8, value);
                break;
            case ulong number:
                Code.Emit(OpCodes.Ldc_I8, unchecked((long)number));
                break;
            case float:
                Code.Emit(OpCodes.Ldc_R4, value);
                break;
            case double:
                Code.Emit(OpCodes.Ldc_R8, value);
                break;
            case decimal number:
                EmitDecimal(number, type!);
                break;
            default:
                throw frame.Refuse($"a {type} cannot be a constant; inject it into a field");
        }
    }

    /// <summary>Emits <c>new decimal(low, middle, high, isNegative, scale)</c>.</summary>
    private void EmitDecimal(decimal value, TypeRef type)
    {
        var bits = decimal.GetBits(value);
        int[] arguments = [bits[0], bits[1], bits[2], bits[3] < 0 ? 1 : 0, value.Scale];
        foreach (var argument in arguments)
        {
            Code.Emit(OpCodes.Ldc_I4, argument);
        }

        var constructor = frame
            .Owner.Finder.DeclaredMethods(type)
            .First(found =>
                found.Method is { IsConstructor: true, Access: MethodAttributes.Public, Parameters.Length: 5 }
            );
        Code.Emit(OpCodes.Newobj, constructor);
    }
}
