namespace Format1.Parts;

public class Till
{
    private readonly string _name = "unwoven";
    private readonly int _computed = -1;
    private int _doubled;

    public string Fields(int value)
    {
        _doubled = value;
        _doubled++;
        return $"{_name} {_computed} {_doubled}";
    }

    [Advised(10)]
    public virtual int Add(int left, int right) => left + right;

    [Advised(20)]
    public int Split(ref int whole, out int half) => half = whole /= 2;

    [Advised(30)]
    public int Count<T>(ReadOnlySpan<T> items) => items.Length;

    [Advised(40)]
    public async Task<int> AddAsync(int left, int right)
    {
        await Task.Yield();
        return left + right;
    }

    [Advised(50)]
    public async ValueTask<int> NegateAsync(int value)
    {
        await Task.Yield();
        return -value;
    }

    public string Old(string text) => text;
}

public class SubTill : Till
{
    [Advised(100)]
    public override int Add(int left, int right) => base.Add(left, right);
}
