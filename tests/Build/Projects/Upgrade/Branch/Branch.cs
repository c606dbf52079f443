using Rules;

namespace Bank;

public class Branch : Vault
{
    [Inject]
    private readonly string _hours = "unwoven";

    [Guard]
    public string Open() => "open";

    [Guard]
    public string Close() => "close";

    public string Hours() => _hours;
}
