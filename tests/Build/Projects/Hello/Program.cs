using Plastic;

[assembly: PlasticModule(typeof(Hello.Setup))]

var greeter = new Hello.Parts.Greeter();
do
{
    Console.WriteLine(greeter.Greet("world"));
    Thread.Sleep(200);
} while (args is ["--repeat"]);

var compilers = AppDomain
    .CurrentDomain.GetAssemblies()
    .Select(assembly => assembly.GetName().Name!)
    .Where(name => name.Contains("Cecil") || name.Contains("CodeAnalysis"));
Console.WriteLine($"compilers loaded: [{string.Join(", ", compilers)}]");
