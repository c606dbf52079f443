using BenchmarkDotNet.Attributes;
using Castle.DynamicProxy;
using Plastic.Benchmarks.Subjects;

namespace Plastic.Benchmarks;

/// <summary>Async advice, and construction.</summary>
public class OtherBenchmarks
{
    private IAsyncCalculator _plastic = null!;
    private IAsyncCalculator _castle = null!;
    private IClassInstantiator<ICalculator> _instantiator = null!;

    [GlobalSetup]
    public void SetUp()
    {
        _plastic = (IAsyncCalculator)
            Calculators
                .Transform(nameof(Calculator), plasticClass =>
                    plasticClass.Methods[1].AddAsyncAdvice(new AsyncCounting())
                )
                .NewInstance();
        _castle = new ProxyGenerator().CreateInterfaceProxyWithTarget<IAsyncCalculator>(
            new Calculator(),
            new CastleAsyncCounting()
        );
        _instantiator = Calculators.Transform(nameof(Client), plasticClass => plasticClass.AllFields[0].Inject("four"));
        var before = Counter.Calls;
        if (PlasticAsync() + CastleAsync() != 6 || Counter.Calls - before != 2 || NewInstance().Add(1, 2) != 7)
        {
            throw new InvalidOperationException("The advice or the injection did not run.");
        }
    }

    [Benchmark]
    public int PlasticAsync() => Result(_plastic.AddAsync(1, 2));

    [Benchmark]
    public int CastleAsync() => Result(_castle.AddAsync(1, 2));

    [Benchmark]
    public ICalculator NewInstance() => _instantiator.NewInstance();

    [Benchmark]
    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Performance",
        "CA1822",
        Justification = "A benchmark is an instance method."
    )]
    public ICalculator New() => new Client();

    private static int Result(ValueTask<int> task) =>
        task.IsCompletedSuccessfully ? task.Result : throw new InvalidOperationException("The task is not complete.");

    private sealed class AsyncCounting : IAsyncMethodAdvice
    {
        public async ValueTask AdviseAsync(IAsyncMethodInvocation invocation)
        {
            Counter.Calls++;
            await invocation.ProceedAsync();
        }
    }

    /// <summary>Version 2.1.0 knows only Task, so it takes a ValueTask for a plain result, and runs this form around the call.</summary>
    private sealed class CastleAsyncCounting : AsyncInterceptorBase
    {
        protected override Task InterceptAsync(
            IInvocation invocation,
            IInvocationProceedInfo proceedInfo,
            Func<IInvocation, IInvocationProceedInfo, Task> proceed
        ) => proceed(invocation, proceedInfo);

        protected override async Task<TResult> InterceptAsync<TResult>(
            IInvocation invocation,
            IInvocationProceedInfo proceedInfo,
            Func<IInvocation, IInvocationProceedInfo, Task<TResult>> proceed
        )
        {
            Counter.Calls++;
            return await proceed(invocation, proceedInfo);
        }
    }
}
