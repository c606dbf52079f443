namespace Pages.Workers;

/// <summary>Which of the workers run.</summary>
public enum WorkerStyle
{
    /// <summary>Those in the manner of Tapestry 5.1, which write text.</summary>
    Tapestry51,

    /// <summary>Those in the manner of Tapestry 5.2, which add advice and conduits.</summary>
    Tapestry52,

    /// <summary>Some of each, and the new render phase worker beside its old twin.</summary>
    Mixed,
}
