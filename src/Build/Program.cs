using Plastic;
using Plastic.Build;
using Plastic.Extensibility;

if (args is not [var requestPath, var reportPath] || !File.Exists(requestPath))
{
    Console.Error.WriteLine("Plastic.Build.targets runs this program. To weave by hand, use 'plastic weave'.");
    Environment.Exit(2);
    return;
}

// Plastic.Build.targets writes one "name=value" on each line.
var settings = File.ReadLines(requestPath)
    .Select(line => line.Split('=', 2))
    .ToLookup(pair => pair[0], pair => pair[^1]);
var assembly = settings["assembly"].Single();
var report = new Report(reportPath, new PathMap(settings["pathmap"].FirstOrDefault() ?? ""));

// The compiler's output is set aside first: however this process ends, nothing unwoven is left where a build looks.
var unwoven = Path.Combine(
    Directory.CreateDirectory(Path.Combine(Path.GetDirectoryName(assembly)!, "unwoven")).FullName,
    Path.GetFileName(assembly)
);
var (symbols, unwovenSymbols) = (Path.ChangeExtension(assembly, ".pdb"), Path.ChangeExtension(unwoven, ".pdb"));
File.Move(assembly, unwoven, overwrite: true);
File.Delete(unwovenSymbols);
if (settings["symbols"].Any() && File.Exists(symbols))
{
    File.Move(symbols, unwovenSymbols);
}

var exitCode = 0;
try
{
    var result = AssemblyWeaver.Weave(
        new WeaveRequest(unwoven)
        {
            References = [.. settings["reference"]],
            RuntimeFiles = [.. settings["runtime"]],
            KeyFile = settings["key"].FirstOrDefault(),
        }
    );
    result.Save(assembly);
    report.Write(result.Warnings, areErrors: false);
}
catch (TransformationException e)
{
    report.Write(e.Problems, areErrors: true);
    exitCode = 1;
}

// Returning would wait for any thread that a worker started.
Environment.Exit(exitCode);
