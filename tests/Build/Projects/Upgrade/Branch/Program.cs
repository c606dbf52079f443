[assembly: Plastic.PlasticModule(typeof(Rules.Setup))]

var branch = new Bank.Branch();
Console.WriteLine($"{branch.Open()} {branch.Close()} {branch.Hours()}");
Console.WriteLine(branch.Name());
