namespace Plastic.Tool.Api.Comparing;

/// <summary>
/// Keeps the work of a comparison proportional to the API. Some questions compare members or types in pairs, and no
/// index shortens them for every API. Each may take some steps for each of its parts, and then draws on a reserve that
/// all share. A question that runs out gets a breaking verdict that says so.
/// </summary>
/// <param name="reserve">The steps that questions may take beyond their own.</param>
internal sealed class ComparisonBudget(long reserve)
{
    /// <summary>Judging a member or a base takes about as long as comparing this many types, a step each.</summary>
    public const int Judgement = 10;

    private long _reserve = reserve;

    // The steps that the question under way has left, or null between questions.
    private long? _left;

    /// <summary>Answers a question, or reports that it takes too many steps.</summary>
    /// <param name="parts">How many members, parameters or bases the question is about.</param>
    /// <param name="question">The work. Any question that it asks in turn is part of it.</param>
    /// <param name="undecided">The answer for a question that runs out.</param>
    public List<T> Ask<T>(int parts, Func<IEnumerable<T>> question, T undecided)
    {
        if (_left is not null)
        {
            return [.. question()];
        }

        // Half of the reserve stays, so that one question that runs out does not end those after it.
        var loan = _reserve / 2;
        _reserve -= loan;
        _left = loan + ((long)parts * Limits.StepsPerPart);
        try
        {
            return [.. question()];
        }
        catch (ExhaustedException)
        {
            return [undecided];
        }
        finally
        {
            _reserve += Math.Clamp(_left.Value, 0, loan);
            _left = null;
        }
    }

    /// <summary>Counts steps of the question under way, and ends it if they are too many.</summary>
    public void Spend(int steps)
    {
        if (_left is null)
        {
            throw new InvalidOperationException("Steps were taken outside a question.");
        }

        _left -= steps;
        if (_left < 0)
        {
            throw new ExhaustedException();
        }
    }

    /// <summary>Counts a <see cref="Judgement"/> for each item that is taken.</summary>
    public IEnumerable<T> Judging<T>(IEnumerable<T> items) => Counting(items, Judgement);

    /// <summary>Counts steps for each item that is taken.</summary>
    public IEnumerable<T> Counting<T>(IEnumerable<T> items, int steps = 1)
    {
        foreach (var item in items)
        {
            Spend(steps);
            yield return item;
        }
    }

    private sealed class ExhaustedException : Exception;
}
