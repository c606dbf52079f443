[assembly: Plastic.PlasticModule(typeof(Workers.Setup))]

namespace Parts;

public class Account
{
    private readonly string _origin = "unwoven";

    public virtual string Describe() => "account " + _origin;

    public void Fail() => throw new InvalidOperationException(_origin);
}
