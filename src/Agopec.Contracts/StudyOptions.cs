namespace Agopec;

/// <summary>
/// How a study searches, and when it ends. The first limit reached ends it; with none set, it takes ten runs.
/// </summary>
public sealed record StudyOptions
{
    /// <summary>
    /// The study's name; by default a new one is made up. Submitting a name again with the same problem is harmless.
    /// </summary>
    public string? Name { get; init; }

    /// <summary>
    /// How many runs to take: the paper's Iter. A study that only this limits has the same result on any cluster.
    /// </summary>
    public long? Runs { get; init; }

    /// <summary>How long to work. Time during which no silo works on the study does not count.</summary>
    public TimeSpan? Time { get; init; }

    /// <summary>A radius that is good enough.</summary>
    public double? Target { get; init; }

    /// <summary>The seed of the random numbers.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The search.</summary>
    public Method Method { get; init; }

    /// <summary>
    /// Whether the refined method's runs are independent restarts, in place of building on the best earlier ones.
    /// </summary>
    public bool Independent { get; init; }

    /// <summary>
    /// How many threads the study keeps busy from its start: no run builds on one of so many before it. The result
    /// depends on it. By default a study that only time limits is as wide as its cluster, and any other is narrow.
    /// </summary>
    public int? Width { get; init; }

    /// <summary>Packings that take turns with <see cref="Start"/>.</summary>
    internal IReadOnlyList<IReadOnlyList<Point>> MoreStarts { get; init; } = [];

    /// <summary>
    /// Centres that runs begin from, in place of starts of their own. Surplus ones are dropped, and missing ones added.
    /// </summary>
    public IReadOnlyList<Point>? Start { get; init; }
}
