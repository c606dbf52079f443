namespace Plastic.Runtime;

/// <summary>
/// Holds a returned reference on the advised call's stack, where a <see cref="ScopedInvocation"/> can point at it.
/// </summary>
internal ref struct ReturnedReference(ref byte value)
{
    public ref byte Value = ref value;
}
