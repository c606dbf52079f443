using System.Diagnostics;
using System.Runtime.CompilerServices;

// A loan lives in a stack frame, which never moves, and the list drops it before that frame ends.
#pragma warning disable CS8500 // A pointer to a managed type

namespace Plastic.Runtime;

/// <summary>
/// An intercepted field whose copy has been passed by <c>ref</c> to a call that is still running. Until that call
/// ends, the thread's other accesses to the field agree with the copy. No other thread ever sees a loan.
/// </summary>
[StackTraceHidden]
internal unsafe struct Loan
{
    [ThreadStatic]
    private static Loan* _newest;

    private Loan* _older;
    private object? _owner;
    private string _field;
    private byte* _copy;
    private int _size;

    /// <summary>A second copy, of the value that the field is known to have.</summary>
    private void* _known;
    private nint _read;
    private nint _write;
    private delegate* <Loan*, Step, void> _run;
    private bool _isWriting;
    private bool _hasWritten;

    private enum Step
    {
        Read,
        Write,
        WriteIfChanged,
    }

    /// <summary>A field's accessors call this first, so that the conduit gets each write in its order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void BeforeAccess(object owner, string field)
    {
        if (_newest != null)
        {
            RunForField(owner, field, Step.WriteIfChanged);
        }
    }

    /// <summary>Gives the borrower the value that the field's reader has just found.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T AfterRead<T>(T value, object owner, string field)
    {
        if (_newest != null)
        {
            Share(value, owner, field);
        }

        return value;
    }

    /// <summary>
    /// Gives the borrower the field's value after a write. A conduit need not keep what it was given.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AfterWrite(object owner, string field)
    {
        if (_newest != null)
        {
            RunForField(owner, field, Step.Read);
        }
    }

    /// <summary>
    /// An edited borrower calls this before it reads through an address, which may be in a lent copy.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Refresh(nuint address)
    {
        if (_newest != null)
        {
            RunForAddress(address, Step.Read);
        }
    }

    /// <summary>An edited borrower calls this after it has written through an address.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Publish(nuint address)
    {
        if (_newest != null)
        {
            RunForAddress(address, Step.Write);
        }
    }

    /// <summary>An edited borrower calls this after something that may have written through an address.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PublishChange(nuint address)
    {
        if (_newest != null)
        {
            RunForAddress(address, Step.WriteIfChanged);
        }
    }

    /// <summary>Starts the loan. The caller must call <see cref="End"/> in a finally.</summary>
    /// <param name="owner">The instance that has the field.</param>
    /// <param name="field">The field's class and name.</param>
    /// <param name="copy">The local that the borrower is given.</param>
    /// <param name="known">Another local of that type, for the loan's own use.</param>
    /// <param name="read">A static method that reads the field of an object.</param>
    /// <param name="write">A static method that writes it.</param>
    public void Begin<T>(object owner, string field, ref T copy, ref T known, nint read, nint write)
    {
        known = copy;
        _owner = owner;
        _field = field;
        _copy = (byte*)Unsafe.AsPointer(ref copy);
        _size = Unsafe.SizeOf<T>();
        _known = Unsafe.AsPointer(ref known);
        _read = read;
        _write = write;
        _run = &Run<T>;
        _older = _newest;
        _newest = (Loan*)Unsafe.AsPointer(ref this);
    }

    /// <summary>Writes the copy back, once the borrower has returned.</summary>
    /// <param name="wasAssigned">Whether the borrower is sure to have written, if only the same value.</param>
    public void Complete(bool wasAssigned)
    {
        if (_owner is not null)
        {
            _run((Loan*)Unsafe.AsPointer(ref this), wasAssigned && !_hasWritten ? Step.Write : Step.WriteIfChanged);
        }
    }

    /// <summary>Ends the loan, and writes back what a borrower wrote before it threw.</summary>
    public void End()
    {
        if (_owner is not null)
        {
            _newest = _older;
            Complete(wasAssigned: false);
        }
    }

    private static void RunForField(object owner, string field, Step step)
    {
        for (var loan = _newest; loan != null; loan = loan->_older)
        {
            if (loan->Follows(owner, field))
            {
                loan->_run(loan, step);
            }
        }
    }

    private static void RunForAddress(nuint address, Step step)
    {
        for (var loan = _newest; loan != null; loan = loan->_older)
        {
            if (address - (nuint)loan->_copy < (nuint)loan->_size)
            {
                loan->_run(loan, step);
                return;
            }
        }
    }

    private static void Share<T>(T value, object owner, string field)
    {
        for (var loan = _newest; loan != null; loan = loan->_older)
        {
            if (loan->Follows(owner, field))
            {
                Unsafe.AsRef<T>(loan->_copy) = value;
                Unsafe.AsRef<T>(loan->_known) = Unsafe.AsRef<T>(loan->_copy);
            }
        }
    }

    private static void Run<T>(Loan* loan, Step step)
    {
        if (step == Step.Read)
        {
            // The reader shares what it finds with every loan of the field.
            ((delegate* <object, T>)loan->_read)(loan->_owner!);
            return;
        }

        ref var copy = ref Unsafe.AsRef<T>(loan->_copy);
        ref var known = ref Unsafe.AsRef<T>(loan->_known);
        if (step == Step.WriteIfChanged && !Values.Differs(ref known, ref copy))
        {
            return;
        }

        known = copy;
        loan->_hasWritten = true;
        loan->_isWriting = true;
        try
        {
            ((delegate* <object, T, void>)loan->_write)(loan->_owner!, copy);
        }
        finally
        {
            loan->_isWriting = false;
        }
    }

    /// <summary>
    /// While a loan writes, a conduit that reads the field finds the old value, which the copy must not take.
    /// </summary>
    private readonly bool Follows(object owner, string field) => _owner == owner && !_isWriting && _field == field;
}
