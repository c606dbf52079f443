using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Plastic.Model;
using Plastic.Scopes;

namespace Plastic.Runtime;

/// <summary>A constructor that an <see cref="InstanceFactory"/> may choose.</summary>
/// <param name="constructor">The constructor.</param>
/// <param name="isLongest">Whether it has the most parameters. The weaver writes a call of no other.</param>
[StackTraceHidden]
internal sealed class ConstructorCandidate(ConstructorInfo constructor, bool isLongest)
{
    private readonly WovenCall? _wovenCall = isLongest ? FindWovenCall(constructor.DeclaringType!) : null;

    private delegate object WovenCall(Span<object?> arguments);

    public ConstructorInfo Constructor { get; } = constructor;

    public ConstructorParameter[] Parameters { get; } =
        Array.ConvertAll(constructor.GetParameters(), info => new ConstructorParameter(info));

    public IEnumerable<Type> Types => Parameters.Select(parameter => parameter.Type);

    /// <summary>Woven code reads its arguments with this.</summary>
    public static object? Argument(Span<object?> arguments, int index) => arguments[index];

    /// <summary>A parameter that is known to have no value. Asking this first makes no service in vain.</summary>
    public ConstructorParameter? FindLacking(InstanceContext context)
    {
        foreach (var parameter in Parameters)
        {
            if (!parameter.IsOptional && context.Lacks(parameter.Type, parameter.Key))
            {
                return parameter;
            }
        }

        return null;
    }

    /// <summary>Fills the arguments. Returns the first parameter that has no value, or null if all have one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ConstructorParameter? Fill(InstanceContext context, Span<object?> arguments)
    {
        for (var i = 0; i < Parameters.Length; i++)
        {
            var parameter = Parameters[i];
            if (context.TryGetArgument(parameter.Type, parameter.Key, out arguments[i]))
            {
                continue;
            }

            if (!parameter.IsOptional)
            {
                return parameter;
            }

            arguments[i] = _wovenCall is null ? Type.Missing : parameter.Default;
        }

        return null;
    }

    /// <summary>
    /// Offers the context, and calls the constructor. The arguments are found before this, so that no service that is
    /// made for them takes the context.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public object Construct(InstanceContext context, Span<object?> arguments)
    {
        var offer = new ContextOffer(context);
        offer.Open();
        try
        {
            return _wovenCall is null ? CallByReflection(arguments) : _wovenCall(arguments);
        }
        finally
        {
            offer.Close();
        }
    }

    public override string ToString() => string.Join(", ", Types.Select(ReflectedTypes.Describe));

    private object CallByReflection(Span<object?> arguments)
    {
        var exact = arguments[..Parameters.Length].ToArray();
        return Constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, exact, null);
    }

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2070",
        Justification = "The weaver tells the trimmer to keep the method. Without it, reflection calls the constructor."
    )]
    private static WovenCall? FindWovenCall(Type type)
    {
        const BindingFlags Private = BindingFlags.DeclaredOnly | BindingFlags.Static | BindingFlags.NonPublic;
        return type.ContainsGenericParameters
            ? null
            : type.GetMethod(GeneratedNames.New, Private)?.CreateDelegate<WovenCall>();
    }
}

/// <summary>Room on the stack for the arguments of a constructor.</summary>
[InlineArray(Length)]
internal struct ArgumentRoom
{
    public const int Length = 12;

    private object? _first;
}

/// <summary>What reflection says of a constructor's parameter, read once.</summary>
internal sealed class ConstructorParameter(ParameterInfo info)
{
    public Type Type { get; } = info.ParameterType;

    /// <summary>The key of the service that it asks for, or null.</summary>
    public object? Key { get; } = ServiceParameters.KeyOf(info);

    public bool IsOptional { get; } = info.HasDefaultValue;

    public object? Default { get; } = info.HasDefaultValue ? info.DefaultValue : null;

    public Exception Missing(InstanceContext context)
    {
        var key = Key is null ? "" : $" with the key '{Key}'";
        return context.Missing(Type, $"{key} for its constructor's parameter '{info.Name}'");
    }
}
