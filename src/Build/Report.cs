namespace Plastic.Build;

/// <summary>Hands problems to the PlasticReport task in Plastic.Build.targets, in a form that needs no escaping.</summary>
internal sealed class Report(string path, PathMap sources)
{
    /// <summary>Writes no file when there is nothing to say.</summary>
    public void Write(IReadOnlyList<TransformationProblem> problems, bool areErrors)
    {
        if (problems.Count == 0)
        {
            return;
        }

        // Unlike the writer's own encoding, this one accepts half a surrogate pair, which a body may hold.
        using var output = new BinaryWriter(File.Create(path), System.Text.Encoding.UTF8);
        foreach (var problem in problems)
        {
            output.Write(areErrors);
            output.Write(problem.Code);
            output.Write(problem.Location is null ? "" : sources.Restore(problem.Location.File));
            output.Write(problem.Location?.Line ?? 0);
            output.Write(problem.Message);
        }
    }
}
