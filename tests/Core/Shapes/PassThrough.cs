using Plastic.Abstractions;
using Plastic.Bridge;

namespace Plastic.Tests.Shapes;

[Flags]
public enum Mode
{
    Around = 1,
    Inline = 2,
    Text = 4,
    Conduits = 8,
    Async = 16,
    All = 31,
}

/// <summary>Transforms everything that it can, with advice that only proceeds and conduits that only pass values on.</summary>
internal sealed class PassThrough(Mode mode, bool outside = true)
{
    private long _calls;
    private long _accesses;

    public long Calls => _calls;

    public long Accesses => _accesses;

    public int Advised { get; private set; }

    public int Intercepted { get; private set; }

    public List<string> Refused { get; } = [];

    public List<string> NotAdvised { get; } = [];

    /// <summary>What the text bodies count in.</summary>
    public long[] Counter { get; } = [0];

    public PlasticManagerBuilder AddTo(PlasticManagerBuilder builder)
    {
        if (mode.HasFlag(Mode.Text))
        {
            builder.AddTransformer("Text", AddText);
        }

        return builder.AddTransformer(Transform);
    }

    // Through the bridge itself, so that static classes take part too.
    private void AddText(IPlasticClass plasticClass)
    {
        var transformation = new BridgeClassTransformation(
            plasticClass,
            Moq.Mock.Of<ITransformationSupport>(),
            new MutableComponentModel(plasticClass.ClassName)
        );
        var key = Guid.NewGuid().ToString();
        AppContext.SetData(key, Counter);
        foreach (
            var signature in transformation.FindMethods(signature =>
                plasticClass.FindMethod(Describe(signature)).CanAdvise
            )
        )
        {
            transformation.PrefixMethod(signature, $"((long[])global::System.AppContext.GetData(\"{key}\"))[0]++;");
            transformation.ExtendMethod(signature, $"((long[])global::System.AppContext.GetData(\"{key}\"))[0]++;");
        }
    }

    private static MethodDescription Describe(LegacyApi.TransformMethodSignature signature) =>
        new(signature.ReturnType, signature.MethodName, signature.ParameterTypes)
        {
            TypeParameters = signature.TypeParameters,
        };

    private void Transform(IPlasticClass plasticClass)
    {
        foreach (var method in plasticClass.Methods.Concat(plasticClass.StaticMethods))
        {
            if (!method.CanAdvise)
            {
                NotAdvised.AddRange(method.IsAbstract ? [] : [method.MethodIdentifier]);
                continue;
            }

            Advised++;
            Advise(method);
        }

        foreach (
            var field in plasticClass.AllFields.Where(field =>
                mode.HasFlag(Mode.Conduits) && !field.Modifiers.HasFlag(Modifiers.Public)
            )
        )
        {
            if (!field.CanIntercept)
            {
                Refused.Add($"{plasticClass.ClassName}.{field.Name}: {field.CannotInterceptReason}");
                continue;
            }

            Intercepted++;
            field.SetConduit<object>(
                outside
                    ? new OutsideConduit(_ => Interlocked.Increment(ref _accesses))
                    : new RawConduit(field.GetRawHandle(), this)
            );
        }
    }

    private void Advise(IPlasticMethod method)
    {
        if (mode.HasFlag(Mode.Inline))
        {
            method
                .InsertBefore(_ => { })
                .InsertAfter(_ => { })
                .AddCatch(typeof(DuplicateWaitObjectException), builder => builder.ThrowException());
        }

        if (mode.HasFlag(Mode.Async) && method.ReturnsTask)
        {
            method.AddAsyncAdvice(async invocation =>
            {
                Interlocked.Increment(ref _calls);
                await invocation.ProceedAsync();
            });
        }

        for (
            var layer = 0;
            layer
                < (
                    mode == Mode.All ? 2
                    : mode.HasFlag(Mode.Around) ? 1
                    : 0
                );
            layer++
        )
        {
            method.AddAdvice(invocation =>
            {
                Interlocked.Increment(ref _calls);
                invocation.Proceed();
            });
        }
    }

    private sealed class RawConduit(IFieldHandle handle, PassThrough owner) : IFieldConduit<object>
    {
        public object Get(object instance, IInstanceContext context)
        {
            owner._accesses++;
            return handle.Get(instance);
        }

        public void Set(object instance, IInstanceContext context, object value) => handle.Set(instance, value);
    }
}
