using System.Runtime.CompilerServices;

namespace Agopec.Core.Verification.Reach;

/// <summary>Dijkstra's search over a <see cref="TimeGrid"/>, from any centres. One thread at a time.</summary>
internal sealed class TimeWave
{
    /// <summary>A centre is linked to the nodes up to this many columns and rows away.</summary>
    public const int EntryReach = 3;

    /// <summary>The most neighbours of a node.</summary>
    private const int MostNeighbours = 16;

    private readonly TimeGrid grid;
    private readonly PriorityQueue<int, double> front = new();
    private readonly List<(int Node, double Time)> exits = [];

    /// <summary>
    /// For each node, the one before it; for one that is reached straight from a centre, that centre's complement.
    /// </summary>
    private readonly int[] previous;
    private Point[] centres = [];

    public TimeWave(TimeGrid grid)
    {
        this.grid = grid;
        previous = new int[grid.Count];
        Times = new double[grid.Count];
        Array.Fill(Times, double.PositiveInfinity);
    }

    /// <summary>For each node, when it is reached; infinite if it is not.</summary>
    public double[] Times { get; }

    /// <summary>The nodes that are reached, in order.</summary>
    public List<int> Reached { get; } = [];

    /// <summary>Sends a new wave.</summary>
    /// <param name="from">The centres, on the chart.</param>
    /// <param name="limit">The time at which it stops.</param>
    /// <param name="rival">Another wave's times. This one goes only where it comes sooner.</param>
    [MethodImpl(Lanes.Kernel)]
    public void Run(Point[] from, double limit, double[]? rival = null)
    {
        Reached.ForEach(node => Times[node] = double.PositiveInfinity);
        Reached.Clear();
        centres = from;
        foreach (var (number, centre) in from.Index())
        {
            foreach (var node in grid.Around(centre, EntryReach))
                Offer(node, grid.Paths.Time(centre, grid.PlaceOf(node)), ~number, limit, rival);
        }

        Span<(int Node, float Time)> neighbours = stackalloc (int, float)[MostNeighbours];
        while (front.TryDequeue(out var node, out var time))
        {
            if (time > Times[node])
                continue;
            Reached.Add(node);
            foreach (var (other, link) in neighbours[..grid.Neighbours(node, neighbours)])
                Offer(other, time + link, node, limit, rival);
        }
    }

    /// <summary>The time to any place, and the last node on the way; −1 if it is not reached.</summary>
    public (double Time, int Node) To(Point place)
    {
        var best = (Time: double.PositiveInfinity, Node: -1);
        if (
            double.IsInfinity(Times[grid.NodeOf(place)])
            && !grid.Around(place, 1).Any(node => double.IsFinite(Times[node]))
        )
            return best;

        grid.Exits(place, exits);
        foreach (var (node, exit) in exits)
        {
            // Close to a centre, the straight way is shorter than one by a node.
            var time = Times[node] + exit;
            if (double.IsFinite(time) && previous[node] < 0)
                time = Math.Min(time, grid.Paths.Time(centres[~previous[node]], place));
            best = time < best.Time ? (time, node) : best;
        }

        return best;
    }

    /// <summary>The way from a node back to its centre.</summary>
    public List<Point> WayBack(int node)
    {
        List<Point> way = [];
        for (; node >= 0; node = previous[node])
            way.Add(grid.PlaceOf(node));
        way.Add(centres[~node]);
        return way;
    }

    /// <summary>For each node, the centre that reaches it first; −1 if none does.</summary>
    public int[] Owners()
    {
        var owners = new int[grid.Count];
        Array.Fill(owners, -1);
        foreach (var node in Reached)
            owners[node] = previous[node] < 0 ? ~previous[node] : owners[previous[node]];
        return owners;
    }

    [MethodImpl(Lanes.Inline)]
    private void Offer(int node, double time, int from, double limit, double[]? rival)
    {
        if (!(time < Times[node] && time <= limit) || time >= rival?[node])
            return;
        Times[node] = time;
        previous[node] = from;
        front.Enqueue(node, time);
    }
}
