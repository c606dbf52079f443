// "equal" checks that a woven Roslyn compiles to the same bytes, and "scale" prints the scale table. The other
// arguments are the table's measurements, each of which runs in a process of its own.
using WovenRoslyn;

switch (args)
{
    case [] or ["equal"]:
        return Equality.Check() ? 0 : 1;
    case ["scale"]:
        ScaleTable.Print();
        return 0;
    case ["cecil"]:
        Scale.ReadAndWrite();
        return 0;
    case ["weave"]:
        Scale.Weave();
        return 0;
    case ["size", var cache]:
        Scale.Size(cache);
        return 0;
    case ["plain"]:
        Scale.CompileOnRequest(Compiler.Compile);
        return 0;
    case ["woven", var cache]:
        Scale.CompileOnRequest(new PassThrough(withConduits: false).Weave(cache));
        return 0;
    default:
        Console.Error.WriteLine("Give one argument: equal or scale.");
        return 2;
}
