using Agopec.Core.Problems;
using Agopec.Core.Surveys;

namespace Agopec.Core.Metrics;

/// <summary>
/// A problem made ready for computing: checked, charted, and given its metric. All runs of a study share one.
/// </summary>
internal sealed class Instance
{
    private readonly Lazy<Areas> areas;
    private readonly Lazy<int?> upperBound;

    /// <exception cref="InputException">The problem is unsound.</exception>
    public Instance(Problem problem)
    {
        Arena = new(problem);
        Metric = Metric.For(Arena);
        areas = new(() => new(Arena));
        upperBound = new(() => problem.Radius is { } radius ? CountBound.For(Arena, radius) : null);
    }

    public Problem Problem => Arena.Problem;

    public Arena Arena { get; }

    public Metric Metric { get; }

    public Areas Areas => areas.Value;

    /// <summary>When the problem asks how many circles fit: a count that no packing can exceed.</summary>
    public int? UpperBound => upperBound.Value;
}
