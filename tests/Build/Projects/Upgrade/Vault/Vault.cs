using Rules;

[assembly: Plastic.PlasticModule(typeof(Setup))]

namespace Bank;

/// <summary>Each patch changes only what the workers do to private members.</summary>
public class Vault
{
#if GAINS
    [Inject]
#endif
    private readonly string _key = "key";

#if GAINS
    [Shout]
#endif
    private readonly string _label = "label";

    public string Name() => $"{Count()} {_key} {_label}";

#if !LOSES
    [Log]
#endif
    private string Count() => "count";
}
