using System.Runtime.CompilerServices;

#pragma warning disable CS8500 // The pointers lead to locals, which never move.

namespace Plastic.Runtime;

/// <summary>
/// A context that waits for the constructor which this thread is about to call. An offer is a local of the caller, and
/// the thread holds its address: that costs much less than storing references in thread-static fields.
/// </summary>
internal unsafe ref struct ContextOffer(InstanceContext context)
{
    [ThreadStatic]
    private static ContextOffer* _innermost;

    // A program that never offers a context is spared the cost of looking for one.
    private static bool _everOpened;

    private readonly InstanceContext _context = context;

    // A constructor finds its class's default context by itself.
    private readonly bool _isNeeded = !context.IsDefault;
    private ContextOffer* _outer;

    /// <summary>This thread's <see cref="_innermost"/>, so that closing need not find it again.</summary>
    private ref ContextOffer* _innermostOfThread;

    /// <summary>The object that has taken the context. Its base classes may ask for it again.</summary>
    private object? _claimant;

    /// <summary>Takes the waiting context, if it is meant for this object.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static InstanceContext? Claim(object instance)
    {
        if (!_everOpened)
        {
            return null;
        }

        var offer = _innermost;
        if (offer is null || !ReferenceEquals(offer->_context.InstanceType, instance.GetType()))
        {
            return null;
        }

        offer->_claimant ??= instance;
        return offer->_claimant == instance ? offer->_context : null;
    }

    /// <summary>Starts to wait. The caller must call <see cref="Close"/> in a <c>finally</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Open()
    {
        if (!_isNeeded)
        {
            return;
        }

        if (!_everOpened)
        {
            _everOpened = true;
        }

        _innermostOfThread = ref _innermost;
        _outer = _innermostOfThread;
        fixed (ContextOffer* self = &this)
        {
            _innermostOfThread = self;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Close()
    {
        if (_isNeeded)
        {
            _innermostOfThread = _outer;
        }
    }
}
