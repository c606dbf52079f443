using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using Plastic.Model;
using Plastic.Scopes;

namespace Plastic.Runtime;

/// <summary>
/// Constructs a class. The context reaches the constructor through a thread-static field, so constructors keep
/// their signatures and no new ones appear.
/// </summary>
[StackTraceHidden]
internal sealed class InstanceFactory([DynamicallyAccessedMembers(InstanceFactory.Constructors)] Type type)
{
    private const DynamicallyAccessedMemberTypes Constructors = DynamicallyAccessedMemberTypes.PublicConstructors;

    [ThreadStatic]
    private static InstanceContext? _pending;

    /// <summary>The object that has taken the waiting context. Its base classes may ask for it again.</summary>
    [ThreadStatic]
    private static object? _claimant;

    // Reading a thread-static field costs as much as the allocation, so a program that never needs it never does.
    private static bool _everPending;

    private Candidate[]? _candidates;
    private Func<object>? _parameterless;
    private bool _hasRun;

    [DynamicallyAccessedMembers(Constructors)]
    public Type Type { get; } = type;

    private Candidate[] Candidates => _candidates ??= FindCandidates();

    /// <summary>Takes the waiting context, if it is meant for this object.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static InstanceContext? Claim(object instance)
    {
        if (!_everPending)
        {
            return null;
        }

        var context = _pending;
        if (context is null || !ReferenceEquals(context.InstanceType, instance.GetType()))
        {
            return null;
        }

        _claimant ??= instance;
        return _claimant == instance ? context : null;
    }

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
        if (Candidates.Length == 1)
        {
            return;
        }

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
        var construct = _parameterless ?? Choose(context);
        if (context.IsDefault)
        {
            return construct();
        }

        if (!_everPending)
        {
            _everPending = true;
        }

        var outer = _pending;
        var outerClaimant = _claimant;
        _pending = context;
        _claimant = null;
        try
        {
            return construct();
        }
        finally
        {
            _pending = outer;
            _claimant = outerClaimant;
        }
    }

    /// <summary>Finds the longest constructor whose parameters the context can fill, and fills them.</summary>
    private Func<object> Choose(InstanceContext context)
    {
        // The first instance is made by reflection. It fills the class's slots, which the JIT can then take for
        // constants.
        if (!_hasRun)
        {
            Prepare();
        }
        else if (RuntimeFeature.IsDynamicCodeSupported && Candidates is [{ Parameters: [] } only])
        {
            return _parameterless = Compile(only.Constructor);
        }

        Parameter? missing = null;
        foreach (var candidate in Candidates)
        {
            var arguments = new object?[candidate.Parameters.Length];
            missing = candidate.FindLacking(context) ?? candidate.Fill(context, arguments);
            if (missing is null)
            {
                return () => candidate.Constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null);
            }
        }

        var key = missing!.Key is null ? "" : $" with the key '{missing.Key}'";
        throw context.Missing(
            missing.Info.ParameterType,
            $"{key} for its constructor's parameter '{missing.Info.Name}'"
        );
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
    private Candidate[] FindCandidates()
    {
        var constructors = Type.GetConstructors();
        if (constructors.Length == 0)
        {
            constructors = Type.GetConstructors(BindingFlags.Instance | BindingFlags.NonPublic);
        }

        var candidates = constructors.Select(constructor => new Candidate(constructor));
        return [.. candidates.OrderByDescending(candidate => candidate.Parameters.Length)];
    }

    private sealed record Parameter(ParameterInfo Info, object? Key);

    [StackTraceHidden]
    private sealed class Candidate(ConstructorInfo constructor)
    {
        public ConstructorInfo Constructor { get; } = constructor;

        public Parameter[] Parameters { get; } =
            Array.ConvertAll(constructor.GetParameters(), info => new Parameter(info, ServiceParameters.KeyOf(info)));

        public IEnumerable<Type> Types => Parameters.Select(parameter => parameter.Info.ParameterType);

        /// <summary>A parameter that is known to have no value. Asking this first makes no service in vain.</summary>
        public Parameter? FindLacking(InstanceContext context) =>
            Array.Find(Parameters, parameter =>
                !parameter.Info.HasDefaultValue && context.Lacks(parameter.Info.ParameterType, parameter.Key)
            );

        /// <summary>
        /// Fills the arguments. Returns the first parameter that has no value, or null if all have one.
        /// </summary>
        public Parameter? Fill(InstanceContext context, object?[] arguments)
        {
            foreach (var parameter in Parameters)
            {
                var found = context.TryGetArgument(parameter.Info.ParameterType, parameter.Key, out var value);
                if (!found && !parameter.Info.HasDefaultValue)
                {
                    return parameter;
                }

                arguments[parameter.Info.Position] = found ? value : Type.Missing;
            }

            return null;
        }

        public override string ToString() => string.Join(", ", Types.Select(ReflectedTypes.Describe));
    }
}
