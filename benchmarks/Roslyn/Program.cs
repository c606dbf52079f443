// With no argument, checks that a woven Roslyn compiles to the same bytes. Each argument is one measurement of the
// scale table, for which the Runner starts this program.
using WovenRoslyn;

switch (args)
{
    case []:
        return Equality.Check() ? 0 : 1;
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
        Scale.Compile(Compiler.Compile);
        return 0;
    case ["woven", var cache]:
        Scale.Compile(new PassThrough(withConduits: false).Weave(cache));
        return 0;
    default:
        Console.Error.WriteLine("Give no argument, or one of: cecil, weave, size FOLDER, plain, woven FOLDER.");
        return 2;
}
