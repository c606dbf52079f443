using Plastic.Benchmarks.Everyday;

// The classes that EverydayModule transforms. ByHand.cs has their twins.
namespace Plastic.Benchmarks.Woven;

public class Lambda : ICalculator
{
    public int Add(int a, int b) => a + b;
}

public class Looped : ICalculator
{
    public int Turns { get; set; } = 1;

    public int Add(int a, int b)
    {
        for (var turn = 0; turn < Turns; turn++)
        {
            a = Step(a, b);
        }

        return a;
    }

    private static int Step(int a, int b) => a + b;
}

public class Logged : ICalculator
{
    public int Add(int a, int b) => a + b;
}

public class Observed : ICalculator
{
    public int Add(int a, int b) => a + b;
}

public class Retried : ICalculator
{
    public int Add(int a, int b) => a + b;
}

public class Named : ICalculator
{
    public int Add(int a, int b) => a + b;
}

public class Attributed : ICalculator
{
    [Weight(1)]
    public int Add(int a, int b) => a + b;
}

public class Typed : ICalculator
{
    public int Add(int a, int b) => a + b;
}

public class OldAdvised : ICalculator
{
    public int Add(int a, int b) => a + b;
}

public class Served : ICalculator
{
    public int Add(int a, int b) => a + b;
}

public class WithOut : IOutCalculator
{
    public void Add(int a, int b, out int sum) => sum = a + b;
}

public class SmallWithOut : IOutCalculator
{
    public void Add(int a, int b, out int sum) => sum = a + b;
}

public class WithSpan : ISpanCalculator
{
    public int Add(ReadOnlySpan<int> numbers) => numbers[0] + numbers[1];
}

public class Generic
{
    public virtual int Pick(int a, int b) => First("a", "bc").Length + a + b - 1;

    private T First<T>(T one, T other) => this is null ? other : one;
}

public class Complete : IAsyncCalculator
{
    public ValueTask<int> AddAsync(int a, int b) => new(a + b);
}

public class Pending : IGatedCalculator
{
    public async Task<int> AddAsync(Task gate, int a, int b)
    {
        await gate;
        return a + b;
    }
}

public class Streamed : IStreamCalculator
{
    public IEnumerable<int> Both(int a, int b)
    {
        yield return a;
        yield return b;
    }
}

public class Constructed(int a, int b)
{
    public int Sum { get; } = a + b;
}

public class RawConduit : ICalculator
{
    private int _last;

    public int Add(int a, int b)
    {
        _last = a;
        return _last + b;
    }
}

public class Accessed
{
    private string _text = "";

    public int Length => _text.Length;

    public string Keep(string text) => _text = text;
}

public class Component : ICalculator
{
    public int Add(int a, int b) => a + b;
}

public class Resolved(Tally tally) : ICalculator
{
    public int Add(int a, int b)
    {
        tally.Count();
        return a + b;
    }
}
