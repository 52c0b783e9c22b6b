using Agopec.Core.Distance.Arrivals;
using Agopec.Core.Problems;
using Agopec.Core.Search.Sites;

namespace Agopec.Core.Covering.Polishing;

/// <summary>
/// The peaks under any speed. They are climbed to from the samples of the land that are reached last.
/// </summary>
/// <param name="domain">The problem.</param>
/// <param name="ground">Its samples.</param>
/// <param name="finder">Finds the ways.</param>
/// <param name="leastGain">See <see cref="PeakFinder.LeastGain"/>.</param>
internal sealed class ClimbedPeaks(Domain domain, SampledGround ground, ArrivalFinder finder, double leastGain)
    : PeakFinder
{
    /// <summary>In radii, how far the first waves go.</summary>
    private const double FirstReach = 1.25;

    /// <summary>A sample is climbed from if it is the latest within this many of the samples' steps.</summary>
    private const double SeedSteps = 2.5;

    /// <summary>Ways are kept that may be the quickest within this many radii of a peak.</summary>
    private const double KeptReach = 0.08;

    /// <summary>Peaks closer than this many radii are one.</summary>
    private const double TwinReach = 0.004;

    private readonly SampledGround.Spreader spread = ground.NewSpreader();
    private readonly PeakClimber climber = new(domain);
    private readonly CellGrid grid = new();

    public override double LeastGain => leastGain;

    public override int MostFollowed => 10;

    public override double MostDrift => 0.1;

    public override List<Peak> Find(Point[] centres, double radius, Point[] witnesses, CancellationToken stop)
    {
        Point[] all = [.. centres, .. domain.Fixed];
        finder.Load(all, stop);
        var times = Times(all, radius);
        var seeds = witnesses.Concat(Seeds(ground.Edge, times)).Concat(Seeds(ground.Inland, times));
        return Climbed(seeds.Select(seed => WaysAt(seed, [])), WaysAt, centres.Length, radius, stop);

        List<Arrival> WaysAt(Point place, List<Arrival> known) =>
            finder.At(place, KeptReach * radius / Math.Max(domain.SlownessAt(place), 1 / domain.Fastest), known);
    }

    public override List<Peak> Follow(Point[] centres, double radius, List<Peak> known, CancellationToken stop)
    {
        Point[] all = [.. centres, .. domain.Fixed];
        return Climbed(known.Select(peak => WaysAt(peak.Place, peak.Ways)), WaysAt, centres.Length, radius, stop);

        List<Arrival> WaysAt(Point place, List<Arrival> ways) =>
            [
                .. ways.Select(way => finder.Moved(way, all[way.Centre], place))
                    .Where(way => double.IsFinite(way.Time))
                    .OrderBy(way => way.Time),
            ];
    }

    private List<Peak> Climbed(
        IEnumerable<List<Arrival>> starts,
        Func<Point, List<Arrival>, List<Arrival>> waysAt,
        int movable,
        double radius,
        CancellationToken stop
    )
    {
        List<Peak> peaks = [];
        var twinReach = TwinReach * radius * domain.Slowest;
        HashSet<(long, long)> taken = [];
        foreach (var ways in starts.Where(ways => ways.Count > 0 && ways[0].Time > 0))
        {
            stop.ThrowIfCancellationRequested();
            if (climber.Climb(ways, waysAt, movable, place => taken.Contains(CellOf(place))) is not { } peak)
                continue;
            peaks.Add(peak);
            taken.Add(CellOf(peak.Place));
        }

        var least = (1 - ListedShare) * peaks.Select(peak => peak.Time).DefaultIfEmpty().Max();
        return peaks.FindAll(peak => peak.Time >= least);

        (long, long) CellOf(Point place) =>
            ((long)Math.Floor(place.X / twinReach), (long)Math.Floor(place.Y / twinReach));
    }

    /// <summary>When each sample is reached. The waves go on for as long as they reach more of the land.</summary>
    private float[] Times(Point[] centres, double radius)
    {
        var times = Array.ConvertAll(ground.Places, _ => float.PositiveInfinity);
        var missed = int.MaxValue;
        for (var reach = FirstReach * radius; ; reach *= 2)
        {
            foreach (var centre in centres)
            {
                foreach (var (node, time) in spread(centre, reach))
                    times[node] = Math.Min(times[node], time);
            }

            var missedBefore = missed;
            missed = ground.Edge.Concat(ground.Inland).Count(node => float.IsPositiveInfinity(times[node]));
            if (missed == 0 || missed == missedBefore)
                return times;
        }
    }

    /// <summary>The samples that are reached late, and no sooner than any sample close by: the local maxima.</summary>
    private List<Point> Seeds(int[] nodes, float[] times)
    {
        var latest = ground
            .Edge.Concat(ground.Inland)
            .Select(node => times[node])
            .Where(float.IsFinite)
            .DefaultIfEmpty()
            .Max();
        int[] late =
        [
            .. nodes
                .Where(node => times[node] >= (1 - ListedShare) * latest && times[node] <= latest)
                .OrderByDescending(node => times[node]),
        ];
        var places = Array.ConvertAll(late, node => ground.Places[node]);
        var reach = SeedSteps * ground.Step;
        grid.Build(places, reach);
        return [.. places.Where((place, rank) => grid.Near(place, reach).IndexOfAnyInRange(-1, rank - 1) < 0)];
    }
}
