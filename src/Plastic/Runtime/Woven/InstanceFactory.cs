using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using Plastic.Model;

namespace Plastic.Runtime;

/// <summary>
/// Constructs a class. The context reaches the constructor as a <see cref="ContextOffer"/>, so constructors keep
/// their signatures and no new ones appear.
/// </summary>
[StackTraceHidden]
internal sealed class InstanceFactory([DynamicallyAccessedMembers(InstanceFactory.Constructors)] Type type)
{
    private const DynamicallyAccessedMemberTypes Constructors = DynamicallyAccessedMemberTypes.PublicConstructors;

    private ConstructorCandidate[]? _candidates;
    private Func<object>? _parameterless;
    private bool _hasRun;
    private bool _hasConstructed;
    private bool? _mayBeAmbiguous;

    [DynamicallyAccessedMembers(Constructors)]
    public Type Type { get; } = type;

    /// <summary>The constructors to choose from, with the most parameters first.</summary>
    public ConstructorCandidate[] Candidates => _candidates ??= FindCandidates();

    /// <summary>A constructor finds its class's default context by itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public object Create(InstanceContext context) =>
        context.IsDefault && _parameterless is { } construct ? construct() : CreateWith(context);

    /// <summary>
    /// Whether the container could construct the class: it sees only public constructors and services.
    /// </summary>
    public bool NeedsOnlyServices(InstanceContext context)
    {
        var constructors = Type.GetConstructors();
        var parameters = constructors.SelectMany(constructor => constructor.GetParameters());
        return !Type.IsAbstract
            && constructors.Length > 0
            && !parameters.Any(parameter => context.HasValue(parameter.ParameterType));
    }

    /// <summary>
    /// Applies the container's rule: of the constructors that it can call, the longest must take all that the others
    /// take.
    /// </summary>
    public void RefuseAmbiguity(InstanceContext context)
    {
        // If each constructor takes all that the shorter ones take, any set of them passes.
        _mayBeAmbiguous ??= HasRivals(Candidates);
        if (_mayBeAmbiguous.Value)
        {
            RefuseRivals(context);
        }
    }

    private static bool HasRivals(ConstructorCandidate[] candidates) =>
        candidates.Zip(candidates.Skip(1)).Any(pair => pair.Second.Types.Except(pair.First.Types).Any());

    private void RefuseRivals(InstanceContext context)
    {
        var callable = Array.FindAll(Candidates, candidate => candidate.FindLacking(context) is null);
        if (Array.Find(callable, other => other.Types.Except(callable[0].Types).Any()) is { } rival)
        {
            throw new InvalidOperationException(
                $"The constructors of {ReflectedTypes.Describe(Type)} are ambiguous: the services fit both "
                    + $"({callable[0]}) and ({rival}). Keep one of them public, or add one that takes all of these."
            );
        }
    }

    private object CreateWith(InstanceContext context)
    {
        var parameterless = _parameterless ?? FindParameterless();
        return parameterless is null ? CreateWithArguments(context) : Construct(context, parameterless);
    }

    private static object Construct(InstanceContext context, Func<object> parameterless)
    {
        var offer = new ContextOffer(context);
        offer.Open();
        try
        {
            return parameterless();
        }
        finally
        {
            offer.Close();
        }
    }

    private object CreateWithArguments(InstanceContext context)
    {
        var room = default(ArgumentRoom);
        var most = Candidates[0].Parameters.Length;
        Span<object?> arguments = most <= ArgumentRoom.Length ? room : new object?[most];
        var instance = Choose(context, arguments).Construct(context, arguments);
        if (!_hasConstructed)
        {
            _hasConstructed = true;
        }

        return instance;
    }

    private Func<object>? FindParameterless()
    {
        // The first instance is made by reflection. It fills the class's slots, which the JIT can then take for
        // constants.
        if (!_hasRun)
        {
            Prepare();
        }
        else if (RuntimeFeature.IsDynamicCodeSupported && Candidates is [{ Parameters: [] } only])
        {
            _parameterless = Compile(only.Constructor);
        }

        return _parameterless;
    }

    /// <summary>Finds the longest constructor whose parameters the context can fill, and fills them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ConstructorCandidate Choose(InstanceContext context, Span<object?> arguments)
    {
        // Asking first which services exist makes none in vain. An only constructor that has worked needs them all.
        var asksFirst = Candidates.Length > 1 || !_hasConstructed;
        ConstructorParameter? missing = null;
        foreach (var candidate in Candidates)
        {
            missing = asksFirst ? candidate.FindLacking(context) : null;
            missing ??= candidate.Fill(context, arguments);
            if (missing is null)
            {
                return candidate;
            }
        }

        throw missing!.Missing(context);
    }

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2059",
        Justification = "The trimmer keeps the static constructor of a class whose instances can be made."
    )]
    private void Prepare()
    {
        if (Type.IsAbstract || Type.ContainsGenericParameters)
        {
            var kind = Type.IsAbstract ? "abstract or static" : "generic";
            throw new InvalidOperationException(
                $"{ReflectedTypes.Describe(Type)} is {kind}, so it cannot be instantiated. Ask for a concrete class."
            );
        }

        // A static constructor that makes an instance would otherwise take the waiting context.
        RuntimeHelpers.RunClassConstructor(Type.TypeHandle);
        _hasRun = true;
    }

    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "The caller checks IsDynamicCodeSupported.")]
    private Func<object> Compile(ConstructorInfo parameterless)
    {
        // The unused first parameter makes a closed delegate, which is the faster kind to call.
        var method = new DynamicMethod("New", typeof(object), [typeof(object)], Type.Module, skipVisibility: true);
        var il = method.GetILGenerator();
        il.Emit(OpCodes.Newobj, parameterless);
        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Func<object>>(null);
    }

    /// <summary>The public constructors, or failing those the others, with the most parameters first.</summary>
    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2075",
        Justification = "A woven assembly tells the trimmer to keep the constructors of the classes that it changed."
    )]
    private ConstructorCandidate[] FindCandidates()
    {
        var constructors = Type.GetConstructors();
        if (constructors.Length == 0)
        {
            constructors = Type.GetConstructors(BindingFlags.Instance | BindingFlags.NonPublic);
        }

        var ordered = constructors.OrderByDescending(constructor => constructor.GetParameters().Length);
        return
        [
            .. ordered.Select((constructor, index) => new ConstructorCandidate(constructor, isLongest: index == 0)),
        ];
    }
}
