namespace Plastic.Tool.Cli;

internal enum ExitCode
{
    Success = 0,

    /// <summary>A check failed, or a change was refused.</summary>
    Failed = 1,

    /// <summary>The command line or a file that it names is wrong.</summary>
    BadInput = 2,
}
