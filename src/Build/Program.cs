using Plastic.Build;

if (args is not [var requestPath, var reportPath] || !File.Exists(requestPath))
{
    Console.Error.WriteLine("Plastic.Build.targets runs this program. To weave by hand, use 'plastic weave'.");
    Environment.Exit(2);
    return;
}

// This program loads a second time, in a context that has the project's packages. Only that copy touches the engine.
var runtimeFiles = ProjectFiles.ForThisMachine(new Request(requestPath));
var program = new EngineContext(runtimeFiles).LoadFromAssemblyPath(typeof(BuildStep).Assembly.Location);
var run = program.GetType(typeof(BuildStep).FullName!)!.GetMethod(nameof(BuildStep.Run))!;
var exitCode = run.CreateDelegate<Func<string, string, string[], int>>()(requestPath, reportPath, runtimeFiles);

// Returning would wait for any thread that a worker started.
Environment.Exit(exitCode);
