using System.Diagnostics;
using Parts;

[assembly: Plastic.PlasticModule(typeof(Workers.Setup))]

var savings = new Savings();
Console.WriteLine(savings.Describe());
Console.WriteLine(savings.Origin);
Console.WriteLine(new Account());
try
{
    savings.Close();
}
catch (InvalidOperationException e)
{
    Console.WriteLine(
        string.Join(
            " < ",
            new StackTrace(e, true)
                .GetFrames()
                .Take(2)
                .Select(frame => $"{Path.GetFileName(frame.GetFileName())}:{frame.GetFileLineNumber()}")
        )
    );
}
