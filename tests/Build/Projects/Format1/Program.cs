using Format1.Parts;
using Plastic.Abstractions;

var till = new SubTill();
var whole = 8;
Console.WriteLine($"fields {till.Fields(3)}");
Console.WriteLine($"advice {till.Add(1, 2)} {till.Count<char>("abc")}");
Console.WriteLine($"by reference {till.Split(ref whole, out var half)} {whole} {half}");
Console.WriteLine($"async {await till.AddAsync(1, 2)} {await till.NegateAsync(1)}");
Console.WriteLine($"old {till.Old("plain")}");
((IComponentInstance)till).DispatchComponentEvent(new ComponentEvent("ring", "", []));
