using Agopec.Core.Regions;
using NetTopologySuite.Index.KdTree;

namespace Agopec.Formats.Outlines;

/// <summary>Loose lines as a plane graph, in which ends within reach of each other are one node.</summary>
internal sealed class LineGraph
{
    /// <summary>In reaches. A loop that is no wider on average is a line and its copy.</summary>
    private const double Sliver = 2;

    /// <summary>The cosine of the angle within which a line that turns back on another may be its copy.</summary>
    private const double Hairpin = 0.995;

    private readonly double reach;

    /// <summary>For each node, the lines that leave it, anticlockwise.</summary>
    private readonly Dictionary<Point, List<HalfEdge>> leaving = [];

    /// <summary>The lines that are too short to have two nodes.</summary>
    private readonly List<Trace> specks;

    public LineGraph(List<Trace> lines, double reach)
    {
        this.reach = reach;
        specks = lines.FindAll(line => line.Length <= reach);

        // The tree is not balanced, so the ends go in by a scrambled order.
        var ends = new KdTree<object>(reach);
        var random = new SeededRandom(0);
        var edges = lines
            .Where(line => line.Length > reach)
            .Index()
            .OrderBy(_ => random.Next())
            .Select(line =>
                (line.Index, Edge: HalfEdge.Pair(line.Item, Node(line.Item.Points[0]), Node(line.Item.Points[^1])))
            )
            .OrderBy(each => each.Index)
            .SelectMany(each => new[] { each.Edge, each.Edge.Twin });
        foreach (var node in edges.GroupBy(edge => edge.From))
            leaving[node.Key] = [.. node.OrderBy(edge => Math.Atan2(edge.Line.Departure.Y, edge.Line.Departure.X))];

        Point Node(Point end) => ends.Insert(end.ToCoordinate()).Coordinate.ToPoint();
    }

    private IEnumerable<HalfEdge> Edges => leaving.Values.SelectMany(edges => edges);

    /// <summary>Takes the loops out of the graph.</summary>
    /// <param name="throughJunctions">
    /// Whether a network with junctions gives its outer boundary, and then the loops inside that; else it gives none.
    /// </param>
    public List<Trace> TakeLoops(bool throughJunctions)
    {
        List<Trace> loops = [];
        int found;
        do
        {
            found = loops.Count;
            var onCycles = WithoutDeadEnds();
            var outlines = Faces(onCycles)
                .Where(face => throughJunctions || face.TrueForAll(edge => onCycles[edge.From].Count == 2));
            foreach (var cycle in outlines.Where(face => SignedArea(face) < 0).SelectMany(Cycles).ToList())
            {
                var loop = Trace.Bridged(cycle.ConvertAll(edge => edge.Line), closed: true);
                if (
                    -2 * SignedArea(cycle) <= Sliver * reach * loop.Length
                    || !cycle.TrueForAll(edge => leaving[edge.From].Contains(edge))
                )
                    continue;
                loops.Add(loop);
                cycle.ForEach(edge => Remove(leaving, edge));
            }
        } while (throughJunctions && loops.Count > found);
        return loops;
    }

    /// <summary>The lines that are left, joined wherever exactly two meet.</summary>
    public List<Trace> Chains()
    {
        HashSet<HalfEdge> used = [];
        List<Trace> chains = [.. specks];
        foreach (var first in Edges.Where(Use))
        {
            var ahead = Onward(first);
            var behind = Onward(first.Twin).Select(edge => edge.Twin).Reverse();
            chains.Add(Trace.Bridged([.. behind.Append(first).Concat(ahead).Select(edge => edge.Line)], closed: false));
        }
        return chains;

        bool Use(HalfEdge edge) => used.Add(edge) && used.Add(edge.Twin);

        List<HalfEdge> Onward(HalfEdge edge)
        {
            List<HalfEdge> onward = [];
            while (Sequel(edge) is { } next && Use(next))
            {
                onward.Add(next);
                edge = next;
            }
            return onward;
        }
    }

    private static double SignedArea(List<HalfEdge> walk) =>
        Polygons.SignedArea([.. walk.SelectMany(edge => edge.Line.Points)]);

    private static void Remove(Dictionary<Point, List<HalfEdge>> graph, HalfEdge edge)
    {
        graph[edge.From].Remove(edge);
        graph[edge.To].Remove(edge.Twin);
    }

    /// <summary>
    /// The walk round each face, which keeps the face on its left. That round the outside is clockwise.
    /// </summary>
    private static IEnumerable<List<HalfEdge>> Faces(Dictionary<Point, List<HalfEdge>> graph)
    {
        HashSet<HalfEdge> walked = [];
        foreach (var first in graph.Values.SelectMany(edges => edges).Where(edge => !walked.Contains(edge)))
        {
            List<HalfEdge> face = [];
            for (var edge = first; walked.Add(edge); )
            {
                face.Add(edge);
                var around = graph[edge.To];
                edge = around[(around.IndexOf(edge.Twin) + around.Count - 1) % around.Count];
            }
            yield return face;
        }
    }

    /// <summary>A closed walk, split at each node that it visits twice.</summary>
    private static IEnumerable<List<HalfEdge>> Cycles(List<HalfEdge> walk)
    {
        List<HalfEdge> path = [];
        Dictionary<Point, int> leftAt = [];
        foreach (var edge in walk)
        {
            leftAt[edge.From] = path.Count;
            path.Add(edge);
            if (!leftAt.TryGetValue(edge.To, out var start))
                continue;
            var cycle = path[start..];
            path.RemoveRange(start, cycle.Count);
            cycle.ForEach(each => leftAt.Remove(each.From));
            yield return cycle;
        }
    }

    private HalfEdge? Sequel(HalfEdge edge)
    {
        var next = leaving[edge.To].Count == 2 ? leaving[edge.To].Find(other => other != edge.Twin) : null;
        return next is not null && edge.Line.Arrival.Dot(next.Line.Departure) > -Hairpin ? next : null;
    }

    /// <summary>A copy without the lines that lead nowhere, so that those make no junction on a loop.</summary>
    private Dictionary<Point, List<HalfEdge>> WithoutDeadEnds()
    {
        var graph = leaving.ToDictionary(node => node.Key, node => node.Value.ToList());
        var doubtful = new Queue<Point>(graph.Keys);
        while (doubtful.TryDequeue(out var node))
        {
            if (graph[node] is not [var only])
                continue;
            Remove(graph, only);
            doubtful.Enqueue(only.To);
        }
        return graph;
    }

    /// <summary>A line in one of its two directions.</summary>
    private sealed class HalfEdge(Trace line, Point from)
    {
        public Trace Line => line;
        public Point From => from;
        public Point To => Twin.From;
        public HalfEdge Twin { get; private set; } = null!;

        public static HalfEdge Pair(Trace line, Point from, Point to)
        {
            var forward = new HalfEdge(line, from);
            forward.Twin = new(line.Reversed(), to) { Twin = forward };
            return forward;
        }
    }
}
