using Microsoft.Extensions.DependencyInjection;
using Plastic.Benchmarks.Everyday;

// What a person would write for the effect that EverydayModule has on the classes in Woven.cs.
namespace Plastic.Benchmarks.ByHand;

public class Counted : ICalculator
{
    public int Add(int a, int b)
    {
        Counter.Calls++;
        return a + b;
    }
}

public class Looped : ICalculator
{
    public int Turns { get; set; } = 1;

    public int Add(int a, int b)
    {
        for (var turn = 0; turn < Turns; turn++)
        {
            Counter.Calls++;
            a += b;
        }

        return a;
    }
}

public class Logged : ICalculator
{
    public int Add(int a, int b)
    {
        Counter.Calls++;
        Log.Calling(Log.SwitchedOff, nameof(Add));
        return a + b;
    }
}

public class Observed : ICalculator
{
    public int Add(int a, int b)
    {
        try
        {
            return a + b;
        }
        finally
        {
            Counter.Calls++;
        }
    }
}

public class Retried : ICalculator
{
    public int Add(int a, int b)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                Counter.Calls++;
                return a + b;
            }
            catch (TimeoutException) when (attempt < 3)
            {
                // The next turn of the loop tries again.
            }
        }
    }
}

public class Typed : ICalculator
{
    public int Add(int a, int b)
    {
        try
        {
            return a + b + a - 1;
        }
        finally
        {
            Counter.Calls++;
        }
    }
}

public class Served(IServiceProvider services) : ICalculator
{
    public int Add(int a, int b)
    {
        services.GetRequiredService<Tally>().Count();
        return a + b;
    }
}

public class WithOut : IOutCalculator
{
    public void Add(int a, int b, out int sum)
    {
        Counter.Calls++;
        sum = a + b;
    }
}

public class WithSpan : ISpanCalculator
{
    public int Add(ReadOnlySpan<int> numbers)
    {
        Counter.Calls++;
        return numbers[0] + numbers[1];
    }
}

public class Generic
{
    public virtual int Pick(int a, int b) => First("a", "bc").Length + a + b - 1;

    private T First<T>(T one, T other)
    {
        Counter.Calls++;
        return this is null ? other : one;
    }
}

public class Complete : IAsyncCalculator
{
    public async ValueTask<int> AddAsync(int a, int b)
    {
        Counter.Calls++;
        return await Sum(a, b);
    }

    private static ValueTask<int> Sum(int a, int b) => new(a + b);
}

public class Pending : IGatedCalculator
{
    public async Task<int> AddAsync(Task gate, int a, int b)
    {
        Counter.Calls++;
        return await Sum(gate, a, b);
    }

    private static async Task<int> Sum(Task gate, int a, int b)
    {
        await gate;
        return a + b;
    }
}

public class Streamed : IStreamCalculator
{
    public IEnumerable<int> Both(int a, int b)
    {
        Counter.Calls++;
        foreach (var item in Items(a, b))
        {
            yield return item;
        }
    }

    private static IEnumerable<int> Items(int a, int b)
    {
        yield return a;
        yield return b;
    }
}

public class Constructed
{
    public Constructed(int a, int b)
    {
        Counter.Calls++;
        Sum = a + b;
    }

    public int Sum { get; }
}

public class RawConduit : ICalculator
{
    private int Last
    {
        get;
        set
        {
            Counter.Calls++;
            field = value;
        }
    }

    public int Add(int a, int b)
    {
        Last = a;
        return Last + b;
    }
}

public class Accessed
{
    public string Text { get; set; } = "";

    public string Keep(string text) => Text = text;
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
