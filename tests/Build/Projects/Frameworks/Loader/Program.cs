using Plastic;

Console.WriteLine($"{Environment.Version.Major}: {new Greetings.Parts.Greeter()}");

using var manager = PlasticManager.CreateBuilder().AddAssembly(args[0]).AddModule(new Greetings.Setup()).Create();
Console.WriteLine(manager.GetClassInstantiator<object>("Greetings.Parts.Greeter").NewInstance());
