namespace Plastic.Tool.Tests;

internal static class Expect
{
    /// <summary>Bad input gives exit code 2 and one line on standard error that names the cause.</summary>
    public static void BadInput(ToolRun run, string cause)
    {
        Assert.Contains(cause, run.Error);
        Assert.StartsWith("error: ", Assert.Single(run.Error.TrimEnd().Split('\n')));
        Assert.Equal((2, ""), (run.ExitCode, run.Out));
    }
}
