using Agopec.Core.Metrics;
using Agopec.Core.Problems;

namespace Agopec.Core.Verification.Reach;

/// <summary>Measures the demand that centres reach, together with the fixed ones.</summary>
internal sealed class ReachVerifier(Metric metric, Catchments catchments) : Verifier(metric)
{
    /// <summary>The share by which a stated amount may be off for its digits.</summary>
    private const double StatedRounding = 1e-9;

    private readonly Domain domain = metric.Domain;
    private readonly ChartedDemand demand = metric.Domain.Demand!;

    public override string OutsideWords =>
        domain.Problem is { Sites: null, SitePoints.Count: 0 } ? "outside the region" : "at no allowed site";

    public override double Value(IReadOnlyList<Point> centres, CancellationToken stop = default)
    {
        if (!centres.All(IsInside))
            return double.NegativeInfinity;
        var counts = Counts(centres, stop);
        return demand.Given.WeightOf(place => counts[place] > 0);
    }

    /// <summary>
    /// For each place of demand, how many of these centres reach it, and one more if a fixed one does.
    /// </summary>
    public int[] Counts(IReadOnlyList<Point> centres, CancellationToken stop = default)
    {
        var counts = new int[demand.Places.Length];
        foreach (var catchment in centres.Select(catchments.Of).Prepend(catchments.OfFixed))
        {
            stop.ThrowIfCancellationRequested();
            foreach (var place in catchment.Sure)
                counts[place]++;
        }

        return counts;
    }

    /// <summary>The weight of the places that a centre reaches, and that have this count.</summary>
    public double WeightWithCount(Point centre, int[] counts, int count) =>
        catchments.Of(centre).Sure.Sum(place => counts[place] == count ? demand.Weights[place] : 0);

    /// <summary>No centres at all may be measured too. That gives what the fixed ones reach.</summary>
    public override Packing Measure(IReadOnlyList<Point> centres)
    {
        if (centres.Count > 0)
            RequireInside(centres);

        var counts = Counts(centres);
        var reached = demand.Given.WeightOf(place => counts[place] > 0);
        var doubtful = centres
            .Select(catchments.Of)
            .Prepend(catchments.OfFixed)
            .SelectMany(catchment => catchment.Doubtful)
            .Where(place => counts[place] == 0)
            .Distinct();
        return new()
        {
            Centers = centres,
            Radius = demand.Within,
            Measured = new(Figure.Reached, reached),
            ReachedBefore = Value([]),
            Gains = [.. centres.Select(centre => WeightWithCount(centre, counts, 1))],
            Unreachable = demand.Unreachable,
            Accuracy = reached > 0 ? Math.Min(1, doubtful.Sum(place => demand.Weights[place]) / reached) : 0,
            Density = reached / demand.Given.Total,
        };
    }

    public override Refutation? Refute(Packing packing, double? claimed, double rounding)
    {
        var most = Math.Max(claimed ?? 0, domain.Ask.NeededDemand ?? 0);
        return most * (1 - rounding) <= packing.Reached
            ? null
            : new(Invariant($"{most:G12} of the demand is claimed, but the centres reach {packing.Reached:G12}"), []);
    }

    public override IEnumerable<string> Misstatements(Packing stated, Packing measured)
    {
        if (Differs(stated.ReachedBefore, measured.ReachedBefore))
            yield return Invariant(
                $"the fixed centres are said to reach {stated.ReachedBefore:G12}, but reach {measured.ReachedBefore:G12}"
            );
        foreach (var (centre, (given, found)) in stated.Gains.Zip(measured.Gains).Index())
        {
            if (Differs(given, found))
                yield return Invariant($"centre {centre} is said to add {given:G12}, but adds {found:G12}");
        }

        bool Differs(double? given, double? found) =>
            given - found is { } excess && Math.Abs(excess) > StatedRounding * demand.Given.Total;
    }

    public override string? Imprecision(Packing packing) => null;

    protected override bool IsInside(Point centre) => centre.IsFinite && domain.Sites.Allows(domain.StartOf(centre));
}
