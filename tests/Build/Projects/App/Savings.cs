namespace Parts;

public class Savings : Account
{
    public override string Describe() => "savings " + base.Describe();

    public void Close() => Fail();
}
