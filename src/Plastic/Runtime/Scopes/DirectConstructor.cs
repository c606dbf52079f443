using System.Diagnostics;
using System.Runtime.CompilerServices;
using Plastic.Runtime;

namespace Plastic.Scopes;

/// <summary>
/// Constructs the usual class of <c>AddTransformed</c>, which has one constructor that takes only services. There is
/// nothing to choose, so this asks the scope directly, which is faster than an <see cref="InstanceFactory"/>.
/// </summary>
[StackTraceHidden]
internal sealed class DirectConstructor(ConstructorCandidate constructor)
{
    private readonly Type[] _services = [.. constructor.Types];

    /// <summary>Null if the class needs the factory.</summary>
    public static DirectConstructor? Find(InstanceFactory factory, InstanceContext context)
    {
        bool IsPlainService(ConstructorParameter parameter) =>
            parameter is { Key: null, IsOptional: false } && !context.HasValue(parameter.Type);

        if (factory.Candidates is not [{ Parameters.Length: > 0 and <= ArgumentRoom.Length } only])
        {
            return null;
        }

        return Array.TrueForAll(only.Parameters, IsPlainService) ? new DirectConstructor(only) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public object Create(IServiceProvider scope, InstanceContext context)
    {
        var arguments = default(ArgumentRoom);
        var services = _services;
        for (var i = 0; i < services.Length; i++)
        {
            arguments[i] = scope.GetService(services[i]) ?? throw constructor.Parameters[i].Missing(context);
        }

        return constructor.Construct(context, arguments);
    }
}
