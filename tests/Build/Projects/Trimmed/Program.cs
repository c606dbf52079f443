using Trimmed;

[assembly: Plastic.PlasticModule(typeof(Setup))]

var annotated = new Annotated(typeof(Point));
Console.WriteLine(
    $"{annotated.Count(typeof(Point))} {annotated.Count<Point>()} {annotated.Kept().GetProperties().Length}"
);
Console.WriteLine(
    $"{await annotated.CountAsync<Point>(typeof(Point))} {string.Concat(annotated.Names(typeof(Point)))}"
);
Console.WriteLine($"{Setup.Calls} {new Greeter().Greet()}");
Console.WriteLine(annotated.Kind.GetProperties().Length);

internal struct Size
{
    public int Width { get; set; }
}

internal struct Point
{
    public int X { get; set; }

    public int Y { get; set; }
}
