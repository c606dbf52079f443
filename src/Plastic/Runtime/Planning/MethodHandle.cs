using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.ExceptionServices;
using Plastic.Model;
using Plastic.Plans;

namespace Plastic.Planning;

/// <summary>Calls a method, and holds the exceptions that it declares.</summary>
[System.Diagnostics.StackTraceHidden]
internal sealed class MethodHandle(Planner planner, MethodPlan plan)
    : MemberHandle<MethodHandle.Target>(planner, plan.Owner, plan.Facts.ShortText, plan.Facts.IsStatic),
        IMethodHandle
{
    private readonly Planner _planner = planner;

    public IMethodResult Invoke(object? instance, params object?[] arguments)
    {
        // C# passes a lone null as the array itself.
        arguments ??= [null];
        var target = For(instance);
        if (arguments.Length != target.Parameters.Length)
        {
            throw new ArgumentException(
                $"{Name} takes {target.Parameters.Length} arguments, and was given {arguments.Length}.",
                nameof(arguments)
            );
        }

        for (var i = 0; i < arguments.Length; i++)
        {
            if (plan.Facts.Parameters[i].RefKind != RefKind.Out)
            {
                RequireFit(target.Parameters[i], arguments[i], $"Parameter {i}");
            }
        }

        try
        {
            return new Result(
                target.Method.Invoke(instance, BindingFlags.DoNotWrapExceptions, null, arguments, null),
                null
            );
        }
        catch (Exception e) when (Array.Exists(target.Throws, type => type.IsInstanceOfType(e)))
        {
            return new Result(null, e);
        }
    }

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = Trimming.KeptByWeaver)]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = Trimming.KeptByWeaver)]
    protected override Target Find(Type declaring)
    {
        var definition = declaring.IsGenericType ? declaring.GetGenericTypeDefinition() : declaring;
        var open = Array.Find(definition.GetMethods(Declared), IsPlannedMethod)
            ?? throw plan.Owner.NotWoven(plan.Facts.ShortText);
        var found = (MethodInfo)declaring.GetMemberWithSameMetadataDefinitionAs(open);
        var parameters = Array.ConvertAll(found.GetParameters(), parameter =>
            parameter.ParameterType.IsByRef ? parameter.ParameterType.GetElementType()! : parameter.ParameterType
        );
        var passesRefStruct = found.ReturnType.IsByRefLike || Array.Exists(parameters, type => type.IsByRefLike);
        if (found.IsGenericMethodDefinition || passesRefStruct)
        {
            throw new InvalidOperationException(
                $"{Name} is generic or passes a ref struct, so a handle cannot call it. "
                    + "Call it from an introduced method."
            );
        }

        return new Target(found, parameters, Array.ConvertAll(plan.Facts.Throws, _planner.TypeOf));
    }

    private bool IsPlannedMethod(MethodInfo method)
    {
        var facts = plan.Facts;
        if (
            method.Name != plan.Owner.WovenName(facts.Name)
            || method.GetGenericArguments().Length != facts.TypeParameters.Length
        )
        {
            return false;
        }

        var parameterTypes = method.GetParameters().Select(found => ReflectedTypes.Describe(found.ParameterType));
        return ReflectedTypes.Describe(method.ReturnType).Equals(facts.ReturnType)
            && parameterTypes.SequenceEqual(facts.ParameterTypes);
    }

    internal sealed record Target(MethodInfo Method, Type[] Parameters, Type[] Throws);

    private sealed class Result(object? value, Exception? held) : IMethodResult
    {
        public object? ReturnValue => value;

        public bool DidThrowCheckedException => held is not null;

        public T? GetCheckedException<T>()
            where T : Exception => held as T;

        public void Rethrow()
        {
            if (held is not null)
            {
                ExceptionDispatchInfo.Throw(held);
            }
        }
    }
}
