namespace Plastic.Tool.Api.Comparing;

/// <summary>The ways to call overloads that take the same types of arguments.</summary>
internal sealed class Call
{
    public List<CallForm> Forms { get; } = [];

    /// <summary>The form that wins by the baseline's priorities, unless all are new.</summary>
    public CallForm? OldWinner { get; private set; }

    /// <summary>The form that wins now. Of equals, it is the first that is not new.</summary>
    public CallForm Winner
    {
        get => field ?? Forms[0];
        private set;
    }

    public void Add(CallForm form)
    {
        Forms.Add(form);
        if (Strength(form).CompareTo(Strength(Winner)) > 0)
        {
            Winner = form;
        }

        var beatsOldWinner =
            OldWinner is null
            || (form.Overload.OldPriority, -form.Cost).CompareTo((OldWinner.Overload.OldPriority, -OldWinner.Cost)) > 0;
        if (!form.IsNew && beatsOldWinner)
        {
            OldWinner = form;
        }
    }

    private static (long, int, bool) Strength(CallForm form) => (form.Overload.Priority, -form.Cost, !form.IsNew);
}
