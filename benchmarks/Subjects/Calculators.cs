using System.Runtime.CompilerServices;

namespace Plastic.Benchmarks.Subjects;

public class Calculator : ICalculator, IAsyncCalculator
{
    public int Add(int a, int b) => a + b;

    public ValueTask<int> AddAsync(int a, int b) => new(a + b);
}

public class Uninlined : ICalculator
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int Add(int a, int b) => a + b;
}

public class Accumulator : ICalculator
{
    private int _last;

    public int Add(int a, int b)
    {
        _last = a;
        return _last + b;
    }
}

public class Client : ICalculator
{
    private readonly string _name = "";

    public int Add(int a, int b) => a + b + _name.Length;
}
