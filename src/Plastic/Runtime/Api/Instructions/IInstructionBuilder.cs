using System.Reflection;

namespace Plastic;

/// <summary>
/// Writes a method body for a stack machine. It knows the type of everything on the stack, and refuses a mistake
/// at the call that makes it. In these notes the top of the stack is on the right. Plastic implements this.
/// </summary>
public interface IInstructionBuilder
{
    /// <summary>→ this</summary>
    IInstructionBuilder LoadThis();

    /// <summary>→ null</summary>
    IInstructionBuilder LoadNull();

    /// <summary>
    /// → v. Argument 0 is the first parameter. A by-ref parameter gives its reference, which acts as its value where
    /// one is needed.
    /// </summary>
    IInstructionBuilder LoadArgument(int index);

    /// <summary>→ a0 … an</summary>
    IInstructionBuilder LoadArguments();

    /// <summary>v →. Stores through a <c>ref</c> or <c>out</c> parameter.</summary>
    IInstructionBuilder StoreArgument(int index);

    /// <summary>→ v, for null, a string, a primitive, a decimal, an enum or a <see cref="Type"/>.</summary>
    IInstructionBuilder LoadConstant(object? value);

    /// <summary>→ the <see cref="Type"/></summary>
    IInstructionBuilder LoadTypeConstant(TypeName type);

    /// <summary>Declares a local, set to its default, for the length of the callback.</summary>
    IInstructionBuilder StartVariable(TypeName type, Action<IInstructionBuilder, LocalVariable> build);

    /// <summary>→ v</summary>
    IInstructionBuilder LoadVariable(LocalVariable variable);

    /// <summary>v →</summary>
    IInstructionBuilder StoreVariable(LocalVariable variable);

    /// <summary>Adds one to an int local.</summary>
    IInstructionBuilder Increment(LocalVariable variable);

    /// <summary>o → v, from the field's storage.</summary>
    IInstructionBuilder GetField(TypeName owner, string fieldName);

    /// <summary>
    /// o → v, from the field's storage, or as the class's own code reads it if <paramref name="intercepted"/>.
    /// </summary>
    IInstructionBuilder GetField(IPlasticField field, bool intercepted = false);

    /// <summary>o v →, to the field's storage.</summary>
    IInstructionBuilder PutField(TypeName owner, string fieldName);

    /// <summary>
    /// o v →, to the field's storage, or as the class's own code writes it if <paramref name="intercepted"/>.
    /// </summary>
    IInstructionBuilder PutField(IPlasticField field, bool intercepted = false);

    /// <summary>→ v</summary>
    IInstructionBuilder GetStaticField(TypeName owner, string fieldName);

    /// <summary>→ v</summary>
    IInstructionBuilder GetStaticField(IPlasticField field);

    /// <summary>v →</summary>
    IInstructionBuilder PutStaticField(TypeName owner, string fieldName);

    /// <summary>v →</summary>
    IInstructionBuilder PutStaticField(IPlasticField field);

    /// <summary>[o] args → [r]: a virtual, interface or static call, as the method needs.</summary>
    IInstructionBuilder Invoke(TypeName owner, string methodName, params TypeName[] argumentTypes);

    /// <summary>[o] args → [r], for a loaded method, which may be a constructed generic one.</summary>
    IInstructionBuilder Invoke(MethodInfo method);

    /// <summary>[o] args → [r], for a method of a class under transformation.</summary>
    IInstructionBuilder Invoke(IPlasticMethod method);

    /// <summary>o args → [r], for an instance method of a class or struct.</summary>
    IInstructionBuilder InvokeVirtual(TypeName owner, string methodName, params TypeName[] argumentTypes);

    /// <summary>o args → [r], for a method of an interface.</summary>
    IInstructionBuilder InvokeInterface(TypeName owner, string methodName, params TypeName[] argumentTypes);

    /// <summary>o args → [r], without virtual dispatch: for a base or private method.</summary>
    IInstructionBuilder InvokeSpecial(TypeName owner, string methodName, params TypeName[] argumentTypes);

    /// <summary>args → [r]</summary>
    IInstructionBuilder InvokeStatic(TypeName owner, string methodName, params TypeName[] argumentTypes);

    /// <summary>
    /// → raw. Follow it with <see cref="Dupe"/> to keep the object, then the arguments and
    /// <see cref="InvokeConstructor"/>.
    /// </summary>
    IInstructionBuilder NewInstance(TypeName type);

    /// <summary>raw args →</summary>
    IInstructionBuilder InvokeConstructor(TypeName type, params TypeName[] argumentTypes);

    /// <summary>
    /// Copies the top value below <paramref name="depth"/> others: a → a a; a b → b a b; a b c → c a b c.
    /// </summary>
    IInstructionBuilder Dupe(int depth = 0);

    /// <summary>As <see cref="Dupe"/>, for a long or double.</summary>
    IInstructionBuilder DupeWide();

    /// <summary>a b → b a</summary>
    IInstructionBuilder Swap();

    /// <summary>a →</summary>
    IInstructionBuilder Pop();

    /// <summary>As <see cref="Pop"/>, for a long or double.</summary>
    IInstructionBuilder PopWide();

    /// <summary>v → o, for any value type; nothing for a reference type.</summary>
    IInstructionBuilder BoxPrimitive(TypeName type);

    /// <summary>o → v, for any value type; nothing for a reference type.</summary>
    IInstructionBuilder UnboxPrimitive(TypeName type);

    /// <summary>o → v: unboxes a value type, and casts to any other.</summary>
    IInstructionBuilder CastOrUnbox(TypeName type);

    /// <summary>o → o</summary>
    IInstructionBuilder Checkcast(TypeName type);

    /// <summary>o → bool</summary>
    IInstructionBuilder InstanceOf(TypeName type);

    /// <summary>arr → n</summary>
    IInstructionBuilder ArrayLength();

    /// <summary>arr i → e</summary>
    IInstructionBuilder LoadArrayElement();

    /// <summary>arr → e, cast or unboxed if the array holds a more general type.</summary>
    IInstructionBuilder LoadArrayElement(int index, TypeName elementType);

    /// <summary>arr → arr. The callback finds each element on the stack, and consumes it.</summary>
    IInstructionBuilder IterateArray(Action<IInstructionBuilder> build);

    /// <summary>a b → -1, 0 or 1, for long, float or double. NaN gives -1.</summary>
    IInstructionBuilder CompareSpecial(TypeName type);

    /// <summary>a b → a + b, for two numbers of one type.</summary>
    IInstructionBuilder Add();

    /// <summary>a b → a - b</summary>
    IInstructionBuilder Subtract();

    /// <summary>a b → a * b</summary>
    IInstructionBuilder Multiply();

    /// <summary>a b → a / b</summary>
    IInstructionBuilder Divide();

    /// <summary>Pops the condition's operands and runs one branch. The branches must leave stacks that agree.</summary>
    IInstructionBuilder When(
        Condition condition,
        Action<IInstructionBuilder> ifTrue,
        Action<IInstructionBuilder>? ifFalse = null
    );

    /// <summary>
    /// A loop that tests first. <paramref name="test"/> pushes the condition's operands; <paramref name="body"/> leaves
    /// the stack as it was.
    /// </summary>
    IInstructionBuilder DoWhile(
        Condition condition,
        Action<IInstructionBuilder> test,
        Action<IInstructionBuilder> body
    );

    /// <summary>int →. A value with no case goes to the default, and a missing default throws.</summary>
    IInstructionBuilder StartSwitch(int min, int max, Action<ISwitchBlock> build);

    /// <summary>A try block with catches, a finally, or both. The try starts with the stack as it is.</summary>
    IInstructionBuilder StartTryCatch(Action<ITryCatchBlock> build);

    /// <summary>[v] →</summary>
    IInstructionBuilder ReturnResult();

    /// <summary>Returns the default of the method's type.</summary>
    IInstructionBuilder ReturnDefaultValue();

    /// <summary>e →</summary>
    IInstructionBuilder ThrowException();

    /// <summary>Makes an exception with the message, and throws it.</summary>
    IInstructionBuilder ThrowException(TypeName exceptionType, string message);
}
