using System.Runtime.CompilerServices;

namespace Agopec.Core.Distance.Networks;

/// <summary>
/// Looks for a shorter path made of straight lines between the corners near a known path, and of stretches of
/// the known path.
/// A network cannot rank the ways round obstacles that are smaller than its blocks; where the speed between them is
/// even, this finds the very shortest. It is A* search on a visibility graph whose links are timed when they are
/// needed.
/// </summary>
internal sealed class Sightlines
{
    /// <summary>The most vertices of the known path at which the new one may leave it or join it.</summary>
    private const int MostJunctions = 24;

    private readonly PathSpace paths;
    private readonly Point[] known;

    /// <summary>The known path's junctions in order, from its start to its end, and then the corners.</summary>
    private readonly Bend[] nodes;

    /// <summary>For each junction, its index in the known path.</summary>
    private readonly int[] junctions;
    private readonly double leastSlowness;
    private readonly double[] times;
    private readonly int[] previous;
    private readonly PriorityQueue<int, double> front = new();

    private Sightlines(PathSpace paths, Point[] known, List<Bend> corners)
    {
        this.paths = paths;
        this.known = known;
        var stride = (known.Length + MostJunctions - 1) / MostJunctions;
        junctions =
        [
            .. Enumerable.Range(0, known.Length).Where(vertex => vertex % stride == 0 || vertex == known.Length - 1),
        ];
        nodes = [.. junctions.Select(vertex => new Bend(known[vertex], default, default)), .. corners];
        leastSlowness = corners.Concat(nodes).Min(node => paths.Domain.SlownessAt(node.Place));
        times = new double[nodes.Length];
        previous = new int[nodes.Length];
        Array.Fill(times, double.PositiveInfinity);
    }

    private int Last => junctions.Length - 1;

    /// <summary>A path with the same ends that takes less than the cutoff; null if none is found.</summary>
    public static List<Point>? Shorter(PathSpace paths, Point[] known, List<Bend> corners, double cutoff) =>
        corners.Count == 0 ? null : new Sightlines(paths, known, corners).Search(cutoff);

    private List<Point>? Search(double cutoff)
    {
        Offer(0, 0, Dijkstra.Source, cutoff);
        while (front.TryDequeue(out var node, out var promise))
        {
            if (node == Last)
                return Traced();
            if (promise == times[node] + AtLeastToEnd(node))
                Spread(node, cutoff);
        }
        return null;
    }

    [MethodImpl(Lanes.Kernel)]
    private void Spread(int node, double cutoff)
    {
        if (node < Last)
            Offer(node + 1, times[node] + Stretch(node), node, cutoff);

        var here = nodes[node];
        for (var other = node < Last ? junctions.Length : 1; other < nodes.Length; other++)
        {
            var way = nodes[other].Place - here.Place;
            if (!here.IsTangent(way) || !nodes[other].IsTangent(way))
                continue;

            var atLeast = times[node] + leastSlowness * way.Length;
            if (atLeast < times[other] * (1 - 1e-12) && atLeast + AtLeastToEnd(other) < cutoff)
                Offer(other, times[node] + paths.Time(here.Place, nodes[other].Place), node, cutoff);
        }
    }

    private void Offer(int node, double time, int from, double cutoff)
    {
        var promise = time + AtLeastToEnd(node);
        if (!(time < times[node] && promise < cutoff))
            return;
        times[node] = time;
        previous[node] = from;
        front.Enqueue(node, promise);
    }

    private double AtLeastToEnd(int node) => leastSlowness * (known[^1] - nodes[node].Place).Length;

    /// <summary>The known path's time from a junction to the next.</summary>
    private double Stretch(int junction)
    {
        var time = 0.0;
        for (var vertex = junctions[junction]; vertex < junctions[junction + 1]; vertex++)
            time += paths.Integrator.Time(known[vertex], known[vertex + 1]);
        return time;
    }

    private List<Point> Traced()
    {
        List<Point> backwards = [];
        for (var node = Last; node != Dijkstra.Source; node = previous[node])
        {
            backwards.Add(nodes[node].Place);
            if (node is > 0 && node <= Last && previous[node] == node - 1)
                backwards.AddRange(Enumerable.Reverse(known[(junctions[node - 1] + 1)..junctions[node]]));
        }
        backwards.Reverse();
        return backwards;
    }
}
