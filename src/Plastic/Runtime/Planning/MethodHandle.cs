using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Runtime;

namespace Plastic.Planning;

/// <summary>Calls a method, and holds the exceptions that it declares.</summary>
[System.Diagnostics.StackTraceHidden]
internal sealed class MethodHandle(Planner planner, MethodPlan plan)
    : MemberHandle<MethodHandle.Target>(planner, plan.Owner, plan.Facts.ShortText, plan.Facts.IsStatic),
        IMethodHandle
{
    private readonly Planner _planner = planner;

    /// <summary>The first class that the handle was used on, if it has generated code.</summary>
    private Target? _first;

    public IMethodResult Invoke(object? instance, params object?[] arguments)
    {
        var value = Invoke(instance, arguments, out var held);
        return new Result(value, held);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public object? Invoke(object? instance, object?[] arguments, out Exception? checkedException)
    {
        // C# passes a lone null as the array itself.
        arguments ??= [null];
        checkedException = null;
        if (_first is { Throws.Length: 0 } first && first.Generated!.TryInvoke(instance, arguments, out var value))
        {
            return value;
        }

        return InvokeAndHold(instance, arguments, out checkedException);
    }

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = Trimming.KeptByWeaver)]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = Trimming.KeptByWeaver)]
    protected override Target Find(Type declaring)
    {
        var definition = declaring.IsGenericType ? declaring.GetGenericTypeDefinition() : declaring;
        var open = Array.Find(definition.GetMethods(ReflectedTypes.AllDeclared), IsPlannedMethod)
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

        var factory = GeneratedNames.MethodHandle(found.Name, plan.Facts);
        var generated = (GeneratedMethodHandle?)FindGenerated(declaring, factory);
        var target = new Target(generated, found, parameters, Array.ConvertAll(plan.Facts.Throws, _planner.TypeOf));
        if (MayKeep(generated))
        {
            _first ??= target;
        }

        return target;
    }

    /// <summary>Calls the method in whichever way works, and holds an exception that it declares.</summary>
    private object? InvokeAndHold(object? instance, object?[] arguments, out Exception? held)
    {
        held = null;

        // Null while the handle checks the call, so that its own errors are never taken for the method's.
        var running = _first;
        try
        {
            if (running is not null && running.Generated!.TryInvoke(instance, arguments, out var value))
            {
                return value;
            }

            running = null;
            var target = For(instance);
            CheckArguments(target, arguments);
            running = target;
            if (target.Generated is { } generated && generated.TryInvoke(instance, arguments, out value))
            {
                return value;
            }

            return target.Method.Invoke(instance, BindingFlags.DoNotWrapExceptions, null, arguments, null);
        }
        catch (Exception e) when (running is not null && running.Declares(e))
        {
            held = e;
            return null;
        }
    }

    private void CheckArguments(Target target, object?[] arguments)
    {
        if (arguments.Length != target.Parameters.Length)
        {
            throw new ArgumentException(
                $"{Name} takes {target.Parameters.Length} arguments, and was given {arguments.Length}.",
                nameof(arguments)
            );
        }

        for (var i = 0; i < arguments.Length; i++)
        {
            var isOut = plan.Facts.Parameters[i].RefKind == RefKind.Out;
            if (!isOut && !Values.Fits(target.Parameters[i], arguments[i]))
            {
                throw Misfit(target.Parameters[i], arguments[i], $"Parameter {i}");
            }
        }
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

    internal sealed record Target(GeneratedMethodHandle? Generated, MethodInfo Method, Type[] Parameters, Type[] Throws)
    {
        public bool Declares(Exception thrown) => Array.Exists(Throws, type => type.IsInstanceOfType(thrown));
    }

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
