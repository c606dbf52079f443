namespace Plastic.Bridge;

/// <summary>
/// What a worker's <see cref="LegacyOptions"/> select. Every difference between the versions is here.
/// </summary>
internal sealed record Dialect
{
    /// <summary>How to name a dialect, for the messages that advise it.</summary>
    public const string Option = "LegacyOptions.Tapestry50, Tapestry51 or Tapestry52";

    public static readonly Dialect None = new();

    private static readonly Dialect Tapestry = new()
    {
        GivesJavaTypeNames = true,
        ReadsJavaMethodNames = true,
        RefusesVisibleFields = true,
        HidesNestedClasses = true,
        HidesEventFields = true,
        ReadsBodiesAsJava = true,
        BodiesNameStorage = true,
    };

    public static readonly IReadOnlyList<Dialect> All =
    [
        Tapestry with
        {
            Version = LegacyOptions.Tapestry50,
            IsLoadedEarly = true,
        },
        Tapestry with
        {
            Version = LegacyOptions.Tapestry51,
            IsLoadedEarly = true,
            FindsClaimedFields = true,
        },
        Tapestry with
        {
            Version = LegacyOptions.Tapestry52,
            FindsClaimedFields = true,
            MatchesClaimedFields = true,
            HandlersAreAdvice = true,
        },
    ];

    public LegacyOptions Version { get; private init; }

    /// <summary>The option's name; null for no dialect.</summary>
    public string? Name => Version == LegacyOptions.None ? null : Version.ToString();

    /// <summary>The worker is given <c>boolean</c> and <c>java.lang.String</c>.</summary>
    public bool GivesJavaTypeNames { get; private init; }

    /// <summary>The signature <c>dispose()</c> means <c>Dispose()</c>. Otherwise that is a warning.</summary>
    public bool ReadsJavaMethodNames { get; private init; }

    /// <summary>A field that has the wanted annotation and is not private is an error. Otherwise, a warning.</summary>
    public bool RefusesVisibleFields { get; private init; }

    public bool HidesNestedClasses { get; private init; }

    public bool HidesEventFields { get; private init; }

    /// <summary><c>FindFields</c> and <c>FindFieldsWithAnnotation</c> list claimed fields.</summary>
    public bool FindsClaimedFields { get; private init; }

    /// <summary><c>MatchFields</c> lists claimed fields.</summary>
    public bool MatchesClaimedFields { get; private init; }

    /// <summary><c>IsLoaded</c> is true inside <c>ContainingPageDidLoad</c>.</summary>
    public bool IsLoadedEarly { get; private init; }

    /// <summary>Each event handler is advice of its own, so the last one added runs first.</summary>
    public bool HandlersAreAdvice { get; private init; }

    /// <summary>Null, <c>==</c>, <c>throw</c>, catches and collections have their Java meaning in a body.</summary>
    public bool ReadsBodiesAsJava { get; private init; }

    /// <summary>In a body, a property that uses the <c>field</c> keyword means its storage.</summary>
    public bool BodiesNameStorage { get; private init; }

    /// <exception cref="ArgumentException">The options name several dialects.</exception>
    public static Dialect Of(LegacyOptions options)
    {
        var named = All.Where(dialect => options.HasFlag(dialect.Version)).ToList();
        if (named.Count > 1)
        {
            var names = string.Join(" and ", named.Select(one => one.Name));
            throw new ArgumentException(
                $"A worker has one dialect, and the options name {names}. "
                    + "Keep the version that it was written for.",
                nameof(options)
            );
        }

        var chosen = named.Count == 0 ? None : named[0];
        return options.HasFlag(LegacyOptions.FindClaimedFields) ? chosen with { FindsClaimedFields = true } : chosen;
    }
}
