using System.CommandLine;

namespace Plastic.Tool.Cli;

/// <summary>A command that only holds other commands.</summary>
internal sealed class CommandGroup(string name, string description) : Command(name, description);
