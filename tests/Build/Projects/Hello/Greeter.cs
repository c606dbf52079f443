namespace Hello.Parts;

public class Greeter
{
    [Loud]
    public string Greet(string name) => "hello " + name;
}
