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

    /// <summary>A followed peak has run away if it rises by this share more than its centres' moves explain.</summary>
    private const double RunawayShare = 0.005;

    private readonly SampledGround.Spreader spread = ground.NewSpreader();
    private readonly PeakClimber climber = new(domain);
    private readonly CellGrid grid = new();

    /// <summary>The small cells that hold the peaks listed so far.</summary>
    private readonly HashSet<(long, long)> taken = [];

    public override double LeastGain => leastGain;

    public override int MostFollowed => 10;

    /// <summary>Where paths are polylines, later steps gain less than a new layout would in their time.</summary>
    public override int MostSteps => finder.IsSmooth ? int.MaxValue : 30;

    public override double MostDrift => 0.1;

    public override List<Peak> Find(Point[] centres, double radius, Point[] witnesses, CancellationToken stop)
    {
        Point[] all = [.. centres, .. domain.Fixed];
        finder.Load(all, stop);
        var times = Times(all, radius);
        var seeds = witnesses.Concat(Seeds(ground.Edge, times)).Concat(Seeds(ground.Inland, times));
        var starts = seeds.Select(seed => WaysAt(seed, [])).Where(ways => ways is [{ Time: > 0 }, ..]);
        return Listed(
            starts.Select(ways =>
                climber.Climb(ways, WaysAt, centres.Length, place => taken.Contains(CellOf(place, radius)))
            ),
            radius,
            stop
        );

        List<Arrival> WaysAt(Point place, List<Arrival> known) =>
            finder.At(place, KeptReach * radius / Math.Max(domain.SlownessAt(place), 1 / domain.Fastest), known);
    }

    public override List<Peak> Follow(Point[] centres, double radius, List<Peak> known, CancellationToken stop)
    {
        Point[] all = [.. centres, .. domain.Fixed];
        return Listed(known.Select(Followed), radius, stop);

        // Only the known ways are followed, so a climb along a ridge may run on where another way would have met it.
        Peak? Followed(Peak peak)
        {
            var ways = WaysAt(peak.Place, peak.Ways);
            var shift = peak.Ways.Max(way => (all[way.Centre] - way.Path[0]).Length * way.CentreSlope.Length);
            var climbed = ways is [{ Time: > 0 }, ..] ? climber.Climb(ways, WaysAt, centres.Length, _ => false) : null;
            if (!(climbed?.Time > peak.Time * (1 + RunawayShare) + 2 * shift))
                return climbed;
            var change = peak.Slopes.Sum(each =>
                each.Slope.Dot(
                    all[each.Centre] - (peak.Ways.Find(way => way.Centre == each.Centre)?.Path[0] ?? all[each.Centre])
                )
            );
            return peak with { Time = peak.Time + change, Ways = ways };
        }

        List<Arrival> WaysAt(Point place, List<Arrival> ways) =>
            [
                .. ways.Select(way => finder.Moved(way, all[way.Centre], place))
                    .Where(way => double.IsFinite(way.Time))
                    .OrderBy(way => way.Time),
            ];
    }

    /// <summary>The peaks that are high enough to list, each once.</summary>
    private List<Peak> Listed(IEnumerable<Peak?> climbed, double radius, CancellationToken stop)
    {
        List<Peak> peaks = [];
        taken.Clear();
        foreach (var peak in climbed)
        {
            stop.ThrowIfCancellationRequested();
            if (peak is not null && taken.Add(CellOf(peak.Place, radius)))
                peaks.Add(peak);
        }

        var least = (1 - ListedShare) * peaks.Select(peak => peak.Time).DefaultIfEmpty().Max();
        return peaks.FindAll(peak => peak.Time >= least);
    }

    private (long, long) CellOf(Point place, double radius)
    {
        var side = TwinReach * radius * domain.Slowest;
        return ((long)Math.Floor(place.X / side), (long)Math.Floor(place.Y / side));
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
