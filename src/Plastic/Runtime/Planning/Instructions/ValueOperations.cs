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
        _ = plain switch
        {
            null => Code.Emit(OpCodes.Ldnull),
            string => Code.Emit(OpCodes.Ldstr, plain),
            bool or char or sbyte or byte or short or ushort or int => Code.Emit(
                OpCodes.Ldc_I4,
                Convert.ToInt32(plain, CultureInfo.InvariantCulture)
            ),
            uint number => Code.Emit(OpCodes.Ldc_I4, unchecked((int)number)),
            long => Code.Emit(OpCodes.Ldc_I8, plain),
            ulong number => Code.Emit(OpCodes.Ldc_I8, unchecked((long)number)),
            float => Code.Emit(OpCodes.Ldc_R4, plain),
            double => Code.Emit(OpCodes.Ldc_R8, plain),
            decimal number => Decimal(number, type!),
            _ => throw frame.Refuse($"a {type} cannot be a constant; inject it into a field"),
        };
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
        var values = depth is >= 0 and <= 2
            ? Stack.Spill(depth + 1)
            : throw frame.Refuse($"the depth is {depth}, and must be 0, 1 or 2");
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
        return (type is { IsByRef: true } ? type.Element : type) is { Kind: TypeKind.Array, Number: 0 } array
            ? array
            : throw frame.Refuse("it needs an array of one dimension");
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
        Constant(index >= 0 ? index : throw frame.Refuse("the index is negative"));
        ArrayElement();
        if (!Stack.Fits(new StackValue(element), type))
        {
            Cast(
                element.IsReference && (type.IsParameter || frame.Resolver.IsSubtype(type, element))
                    ? type
                    : throw frame.Refuse($"an element of {element}[] is never a {type}")
            );
        }
    }

    public void Compare(TypeRef type)
    {
        Stack.Take(
            CSharpWords.AliasOf(type.Name) is "long" or "float" or "double"
                ? [type, type]
                : throw frame.Refuse("it compares long, float or double")
        );
        var (a, b) = (Code.AddLocal(type), Code.AddLocal(type));
        Code.Emit(OpCodes.Stloc, b)
            .Emit(OpCodes.Stloc, a)
            .Emit(OpCodes.Ldloc, a)
            .Emit(OpCodes.Ldloc, b)
            .Emit(OpCodes.Cgt);

        // For floating point, clt.un is true of NaN as well.
        Code.Emit(OpCodes.Ldloc, a)
            .Emit(OpCodes.Ldloc, b)
            .Emit(Primitives.IsInteger(type) ? OpCodes.Clt : OpCodes.Clt_Un)
            .Emit(OpCodes.Sub);
        Stack.Push(TypeRef.Int);
    }

    public void Arithmetic(OpCode signed, OpCode unsigned)
    {
        var type = NumberType(Stack.TakeValues(2));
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
                _ =
                    Stack.TakeValues(1)[0].Type is { } type
                    && Primitives.IsInteger(Primitives.Underlying(type, frame.Resolver))
                        ? type
                        : throw frame.Refuse($"{condition} needs an integer or a bool");
                break;
            case Condition.Equal or Condition.NotEqual:
                var pair = Stack.TakeValues(2);
                _ =
                    Array.TrueForAll(pair, value => value.IsReference)
                    || TypeRef.Bool.Equals(Stack.Common(pair[0], pair[1])?.Type)
                        ? null
                        : NumberType(pair);
                Code.Emit(OpCodes.Ceq);
                break;
            case Condition.LessThan or Condition.Greater:
                var isUnsigned = Primitives.IsUnsigned(NumberType(Stack.TakeValues(2)));
                Code.Emit(
                    condition == Condition.LessThan
                        ? (isUnsigned ? OpCodes.Clt_Un : OpCodes.Clt)
                        : (isUnsigned ? OpCodes.Cgt_Un : OpCodes.Cgt)
                );
                break;
            default:
                throw frame.Refuse($"{condition} is no condition");
        }

        Code.Emit(
            condition is Condition.Null or Condition.Zero or Condition.NotEqual ? OpCodes.Brtrue : OpCodes.Brfalse,
            target
        );
    }

    private TypeRef NumberType(StackValue[] pair)
    {
        var type = Stack.Common(pair[0], pair[1])?.Type is { } common
            ? Primitives.Underlying(common, frame.Resolver)
            : null;
        return type is null || !Primitives.IsNumber(type) ? throw frame.Refuse("it needs two numbers of one type")
            : Primitives.RangeOf(type) is not null && !Primitives.IsUnsigned(type) ? TypeRef.Int
            : type;
    }

    private StackValue TakeReference() =>
        Stack.TakeValues(1)[0] is { IsReference: true } value
            ? value
            : throw frame.Refuse("it needs a reference; box a value first");

    private TypeRef Boxable(TypeRef type)
    {
        var parameters =
            type.Kind == TypeKind.MethodParameter ? frame.Method.TypeParameters : frame.Owner.Plan.Type.TypeParameters;
        return
            type.IsPointer
            || frame.Resolver.IsRefStruct(type)
            || (type.IsParameter && parameters[type.Number].AllowsRefStruct)
            ? throw frame.Refuse($"{type} cannot be boxed")
            : type;
    }

    private InstructionBody Decimal(decimal value, TypeRef type)
    {
        var bits = decimal.GetBits(value);
        Array.ForEach([bits[0], bits[1], bits[2], bits[3] < 0 ? 1 : 0, value.Scale], part =>
            Code.Emit(OpCodes.Ldc_I4, part)
        );
        var constructor = frame
            .Owner.Finder.DeclaredMethods(type)
            .First(found =>
                found.Method is { IsConstructor: true, Access: MethodAttributes.Public, Parameters.Length: 5 }
            );
        return Code.Emit(OpCodes.Newobj, constructor);
    }
}
