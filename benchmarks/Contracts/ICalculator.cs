namespace Plastic.Benchmarks;

public interface ICalculator
{
    int Add(int a, int b);
}

public interface IAsyncCalculator
{
    ValueTask<int> AddAsync(int a, int b);
}

/// <summary>What every kind of advice counts in, so that a benchmark can check that it ran.</summary>
public static class Counter
{
    public static long Calls { get; set; }
}
