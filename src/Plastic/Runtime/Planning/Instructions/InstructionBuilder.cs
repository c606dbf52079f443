using System.Globalization;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning.Instructions;

/// <summary>Notes each operation, and hands it to the class that knows its kind.</summary>
internal sealed class InstructionBuilder(CodeFrame frame) : IInstructionBuilder
{
    private readonly ValueOperations _values = new(frame);
    private readonly MemberOperations _members = new(frame);
    private readonly VariableOperations _variables = new(frame);

    private InstructionBody Code => frame.Code;

    private OperandStack Stack => frame.Stack;

    private Loops Loops => new(frame, _values);

    public IInstructionBuilder LoadThis() =>
        Do(() =>
        {
            if (frame.Method.IsStatic)
            {
                throw frame.Refuse("the method is static");
            }

            Code.Emit(OpCodes.Ldarg, -1);
            Stack.Push(frame.Owner.Plan.Type.Self);
        });

    public IInstructionBuilder LoadNull() => Do(() => _values.Constant(null));

    public IInstructionBuilder LoadArgument(int index) => Do(() => _variables.LoadArgument(index), index);

    public IInstructionBuilder LoadArguments() => Do(_variables.LoadArguments);

    public IInstructionBuilder StoreArgument(int index) => Do(() => _variables.StoreArgument(index), index);

    public IInstructionBuilder LoadConstant(object? value) =>
        Do(
            () => _values.Constant(value),
            $"{value?.GetType().Name} {Convert.ToString(value, CultureInfo.InvariantCulture)}"
        );

    public IInstructionBuilder LoadTypeConstant(TypeName type) =>
        Do(() => _values.TypeConstant(frame.Type(type)), type);

    public IInstructionBuilder StartVariable(TypeName type, Action<IInstructionBuilder, LocalVariable> build) =>
        Do(() => Variable(frame.ValueType(type), NotNull(build)), type);

    public IInstructionBuilder LoadVariable(LocalVariable variable) =>
        Do(
            () => Stack.Reload([new Spilled(new StackValue(_variables.InScope(variable).Type), variable.Index)]),
            NameOf(variable)
        );

    public IInstructionBuilder StoreVariable(LocalVariable variable) =>
        Do(() => _variables.Store(_variables.InScope(variable)), NameOf(variable));

    public IInstructionBuilder Increment(LocalVariable variable) =>
        Do(() => AddOne(_variables.InScope(variable)), NameOf(variable));

    public IInstructionBuilder GetField(TypeName owner, string fieldName) =>
        Do(() => _members.Get(_members.Field(owner, fieldName), false, false), $"{owner}.{fieldName}");

    public IInstructionBuilder GetField(IPlasticField field, bool intercepted) =>
        Do(() => _members.Get(_members.Field(field), false, intercepted), $"{KeyOf(field)} {intercepted}");

    public IInstructionBuilder PutField(TypeName owner, string fieldName) =>
        Do(() => _members.Put(_members.Field(owner, fieldName), false, false), $"{owner}.{fieldName}");

    public IInstructionBuilder PutField(IPlasticField field, bool intercepted) =>
        Do(() => _members.Put(_members.Field(field), false, intercepted), $"{KeyOf(field)} {intercepted}");

    public IInstructionBuilder GetStaticField(TypeName owner, string fieldName) =>
        Do(() => _members.Get(_members.Field(owner, fieldName), true, false), $"{owner}.{fieldName}");

    public IInstructionBuilder GetStaticField(IPlasticField field) =>
        Do(() => _members.Get(_members.Field(field), true, false), KeyOf(field));

    public IInstructionBuilder PutStaticField(TypeName owner, string fieldName) =>
        Do(() => _members.Put(_members.Field(owner, fieldName), true, false), $"{owner}.{fieldName}");

    public IInstructionBuilder PutStaticField(IPlasticField field) =>
        Do(() => _members.Put(_members.Field(field), true, false), KeyOf(field));

    public IInstructionBuilder Invoke(TypeName owner, string methodName, params TypeName[] argumentTypes) =>
        Call(CallKind.Any, owner, methodName, argumentTypes);

    public IInstructionBuilder Invoke(MethodInfo method) =>
        Do(
            () => _members.Call(_members.Method(method), CallKind.Any),
            $"{ReflectedTypes.Describe(NotNull(method).DeclaringType!)}.{new MethodDescription(method).ShortText}"
        );

    public IInstructionBuilder Invoke(IPlasticMethod method) =>
        Do(() => _members.Call(_members.Method(method), CallKind.Any), (NotNull(method) as PlasticMethod)?.Plan.Key);

    public IInstructionBuilder InvokeVirtual(TypeName owner, string methodName, params TypeName[] argumentTypes) =>
        Call(CallKind.Virtual, owner, methodName, argumentTypes);

    public IInstructionBuilder InvokeInterface(TypeName owner, string methodName, params TypeName[] argumentTypes) =>
        Call(CallKind.Interface, owner, methodName, argumentTypes);

    public IInstructionBuilder InvokeSpecial(TypeName owner, string methodName, params TypeName[] argumentTypes) =>
        Call(CallKind.Special, owner, methodName, argumentTypes);

    public IInstructionBuilder InvokeStatic(TypeName owner, string methodName, params TypeName[] argumentTypes) =>
        Call(CallKind.Static, owner, methodName, argumentTypes);

    public IInstructionBuilder NewInstance(TypeName type) => Do(() => _members.New(type), type);

    public IInstructionBuilder InvokeConstructor(TypeName type, params TypeName[] argumentTypes) =>
        Do(
            () => _members.Construct(_members.Method(type, ".ctor", argumentTypes)),
            $"{type} {string.Join(',', argumentTypes)}"
        );

    public IInstructionBuilder Dupe(int depth) => Do(() => _values.Dupe(depth), depth);

    public IInstructionBuilder DupeWide() => Wide(() => _values.Dupe(0));

    public IInstructionBuilder Swap() => Do(_values.Swap);

    public IInstructionBuilder Pop() => Do(_values.Pop);

    public IInstructionBuilder PopWide() => Wide(_values.Pop);

    public IInstructionBuilder BoxPrimitive(TypeName type) => Do(() => _values.Box(frame.ValueType(type)), type);

    public IInstructionBuilder UnboxPrimitive(TypeName type) => Do(() => _values.Unbox(frame.ValueType(type)), type);

    public IInstructionBuilder CastOrUnbox(TypeName type) => Do(() => _values.Cast(frame.ValueType(type)), type);

    public IInstructionBuilder Checkcast(TypeName type) => Do(() => CastReference(type), type);

    public IInstructionBuilder InstanceOf(TypeName type) => Do(() => _values.InstanceOf(frame.ValueType(type)), type);

    public IInstructionBuilder ArrayLength() => Do(_values.ArrayLength);

    public IInstructionBuilder LoadArrayElement() => Do(_values.ArrayElement);

    public IInstructionBuilder LoadArrayElement(int index, TypeName elementType) =>
        Do(() => _values.ArrayElement(index, frame.ValueType(elementType)), $"{index} {elementType}");

    public IInstructionBuilder IterateArray(Action<IInstructionBuilder> build) => Do(() => Loops.Iterate(Bind(build)));

    public IInstructionBuilder CompareSpecial(TypeName type) => Do(() => _values.Compare(frame.ValueType(type)), type);

    public IInstructionBuilder Add() => Do(() => _values.Arithmetic(OpCodes.Add, OpCodes.Add));

    public IInstructionBuilder Subtract() => Do(() => _values.Arithmetic(OpCodes.Sub, OpCodes.Sub));

    public IInstructionBuilder Multiply() => Do(() => _values.Arithmetic(OpCodes.Mul, OpCodes.Mul));

    public IInstructionBuilder Divide() => Do(() => _values.Arithmetic(OpCodes.Div, OpCodes.Div_Un));

    public IInstructionBuilder When(
        Condition condition,
        Action<IInstructionBuilder> ifTrue,
        Action<IInstructionBuilder>? ifFalse
    ) => Do(() => Loops.When(condition, Bind(ifTrue), () => ifFalse?.Invoke(this)), condition);

    public IInstructionBuilder DoWhile(
        Condition condition,
        Action<IInstructionBuilder> test,
        Action<IInstructionBuilder> body
    ) => Do(() => Loops.While(nameof(DoWhile), condition, Bind(test), Bind(body)), condition);

    public IInstructionBuilder StartSwitch(int min, int max, Action<ISwitchBlock> build) =>
        Do(() => Switch(min, max, NotNull(build)), FormattableString.Invariant($"{min} {max}"));

    public IInstructionBuilder StartTryCatch(Action<ITryCatchBlock> build) =>
        Do(() =>
        {
            var block = new TryCatchBlock(frame, this);
            frame.Run(nameof(StartTryCatch), () => NotNull(build)(block));
            block.End();
        });

    public IInstructionBuilder ReturnResult() => Do(frame.ReturnResult);

    public IInstructionBuilder ReturnDefaultValue()
    {
        // Workers end a body with this call out of habit, so it is allowed where every path has returned already.
        frame.Begin(nameof(ReturnDefaultValue), needsReach: false);
        if (!Stack.IsReachable)
        {
            return this;
        }

        if (frame.Method.ReturnType.IsByRef)
        {
            throw frame.Refuse("a reference has no default");
        }

        Code.LoadDefaultResult(frame.Method);
        frame.Return();
        return this;
    }

    public IInstructionBuilder ThrowException() =>
        Do(() =>
        {
            Stack.Take([TypeRef.Exception]);
            Code.Emit(OpCodes.Throw);
            Stack.Restore(null);
        });

    public IInstructionBuilder ThrowException(TypeName exceptionType, string message) =>
        Do(() => _members.Throw(exceptionType, NotNull(message)), $"{exceptionType} {message}");

    private static T NotNull<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value ?? throw new ArgumentNullException(name);

    private static string? KeyOf(IPlasticField field) => (NotNull(field) as PlasticField)?.Plan.Key;

    private static string NameOf(LocalVariable variable) => $"{NotNull(variable).Ordinal} {variable.Type}";

    private InstructionBuilder Do(Action work, object? arguments = null, [CallerMemberName] string operation = "")
    {
        frame.Begin(operation, Convert.ToString(arguments, CultureInfo.InvariantCulture) ?? "");
        frame.Run(operation, work);
        return this;
    }

    private InstructionBuilder Wide(Action work, [CallerMemberName] string operation = "") =>
        Do(_values.RequireWide + work, null, operation);

    private InstructionBuilder Call(
        CallKind kind,
        TypeName owner,
        string name,
        TypeName[] argumentTypes,
        [CallerMemberName] string operation = ""
    ) =>
        Do(
            () => _members.Call(_members.Method(owner, name, argumentTypes), kind),
            $"{owner}.{name} {string.Join(',', argumentTypes)}",
            operation
        );

    private Action Bind(Action<IInstructionBuilder> build)
    {
        ArgumentNullException.ThrowIfNull(build);
        return () => build(this);
    }

    private void AddOne(LocalVariable variable)
    {
        if (!variable.Type.Equals(TypeRef.Int))
        {
            throw frame.Refuse($"the variable is {variable.Type}, not int");
        }

        Loops.Increment(variable.Index);
    }

    private void CastReference(TypeName name)
    {
        var type = frame.ValueType(name);
        if (type.IsValueType)
        {
            throw frame.Refuse($"{name} is a value type; use CastOrUnbox");
        }

        _values.Cast(type);
    }

    private void Variable(TypeRef type, Action<IInstructionBuilder, LocalVariable> build) =>
        _variables.Declare(type, variable => build(this, variable));

    private void Switch(int min, int max, Action<ISwitchBlock> build)
    {
        var block = new SwitchBlock(frame, this, min, max);
        frame.Run(nameof(StartSwitch), () => build(block));
        block.End();
    }
}
