namespace Greetings.Parts;

public class Greeter
{
    private readonly string _word = "unwoven";

    public string Greet(string name) => $"{_word} {name}";

    public async Task<int> CountAsync()
    {
        await Task.Yield();
        return 1;
    }

    public int Measure<T>(ReadOnlySpan<T> items, out int twice)
    {
        twice = 2 * items.Length;
        return items.Length;
    }

    public override string ToString() => $"{Greet("world")} {CountAsync().Result} {Measure<char>("abc", out _)}";
}
