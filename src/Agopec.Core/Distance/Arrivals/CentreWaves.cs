using System.Runtime.InteropServices;
using Agopec.Core.Distance.Networks;

namespace Agopec.Core.Distance.Arrivals;

/// <summary>
/// A wave from each centre over a network, through its Dirichlet cell and a little beyond. The waves go only as far as
/// the places that are asked for.
/// </summary>
internal sealed class CentreWaves(BlockNetwork whole)
{
    /// <summary>A wave goes on while it is within this share of the first one to arrive.</summary>
    private const double LateShare = 0.25;

    /// <summary>
    /// A wave may be later than <see cref="LateShare"/> allows by the time across this many typical blocks.
    /// </summary>
    private const double LateBlocks = 2;

    /// <summary>In typical radii, how far the waves go at first.</summary>
    private const double FirstReach = 2.5;

    private readonly Dijkstra wave = new(whole.Network);

    /// <summary>For each node, its last visit, counted from 1. Each visit names the one before.</summary>
    private readonly int[] lastVisits = new int[whole.Network.Places.Length];
    private readonly List<Visit> visits = [];
    private Point[] centres = [];
    private CancellationToken stop;

    /// <summary>How far the waves have gone; infinite once they have nowhere left to go.</summary>
    private double reach;

    public void Load(Point[] sources, CancellationToken cancel)
    {
        centres = sources;
        stop = cancel;
        Release(FirstReach * whole.PathSpace.Domain.TypicalRadius(centres.Length));
    }

    /// <summary>For each centre whose wave passes a place: its quickest way there, quickest first.</summary>
    public List<NetworkWay> Ways(Point place)
    {
        var around = whole.Around(place);
        while (true)
        {
            List<NetworkWay> ways = [];
            foreach (var (node, lastLeg, via) in around.Where(each => double.IsFinite(each.Time)))
            {
                for (var k = lastVisits[node]; k > 0; k = visits[k - 1].Before)
                    Keep(ways, new(visits[k - 1].Centre, node, via, visits[k - 1].Time + lastLeg));
            }

            ways.Sort((one, other) => (one.Time, one.Centre).CompareTo((other.Time, other.Centre)));
            var needed = ways.Count == 0 ? double.MaxValue : ways[0].Time;
            if (needed <= reach)
                return ways;
            Release(2 * reach);
        }
    }

    /// <summary>The points of a way, from its centre to the last before the place.</summary>
    public List<Point> Path(NetworkWay way)
    {
        List<Point> path = [way.Via];
        var first = way.Node;
        for (var node = way.Node; node != Dijkstra.Source; node = VisitOf(way.Centre, node).Previous)
            path.Add(whole.Network.Places[first = node]);
        path.AddRange(whole.EntryTo(centres[way.Centre], first).Via, centres[way.Centre]);
        path.Reverse();
        return path;
    }

    private static void Keep(List<NetworkWay> ways, NetworkWay way)
    {
        foreach (ref var known in CollectionsMarshal.AsSpan(ways))
        {
            if (known.Centre != way.Centre)
                continue;
            if (way.Time < known.Time)
                known = way;
            return;
        }
        ways.Add(way);
    }

    private void Release(double limit)
    {
        foreach (var visit in visits)
            lastVisits[visit.Node] = 0;
        visits.Clear();

        var entries = Array.ConvertAll(centres, whole.Around);
        Begin(entries.SelectMany(nodes => nodes));
        wave.Run(limit);
        var first = wave.Times.ToArray();
        reach = wave.Touched.Exists(node => first[node] > limit) ? limit : double.PositiveInfinity;

        var late = LateBlocks * whole.Blocks.Side / whole.PathSpace.Domain.TypicalSpeed;
        foreach (var (centre, nodes) in entries.Index())
        {
            stop.ThrowIfCancellationRequested();
            Begin(nodes);
            wave.Run(node => first[node] <= limit && wave.Times[node] <= first[node] * (1 + LateShare) + late);
            foreach (var node in wave.Touched)
            {
                visits.Add(new(centre, node, wave.Times[node], wave.Previous[node], lastVisits[node]));
                lastVisits[node] = visits.Count;
            }
        }
    }

    private void Begin(IEnumerable<Entry> nodes)
    {
        wave.Reset();
        foreach (var (node, time, _) in nodes)
            wave.Offer(node, time, Dijkstra.Source);
    }

    private Visit VisitOf(int centre, int node)
    {
        var visit = visits[lastVisits[node] - 1];
        while (visit.Centre != centre)
            visit = visits[visit.Before - 1];
        return visit;
    }

    private readonly record struct Visit(int Centre, int Node, double Time, int Previous, int Before);
}

/// <summary>A centre's way through a network to a place: the last node on it, the <see cref="Entry.Via"/> after that,
/// and its whole time.</summary>
internal readonly record struct NetworkWay(int Centre, int Node, Point Via, double Time);
