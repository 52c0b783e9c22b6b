namespace Agopec.Oracle.Tests.Oracles;

/// <summary>
/// The exact shortest path among obstacles in a square field. It is made of tangents between corners and circles, and
/// of arcs of the circles.
/// </summary>
internal sealed class VisibilityGraph
{
    private readonly IReadOnlyList<Obstacle> obstacles;
    private readonly double side;
    private readonly List<Complex> nodes = [];
    private readonly List<List<(int To, double Length)>> links = [];
    private readonly Dictionary<Pillar, List<int>> nodesOnCircle;

    private VisibilityGraph(IReadOnlyList<Obstacle> obstacles, double side, Complex from, Complex to)
    {
        this.obstacles = obstacles;
        this.side = side;
        Pillar[] pillars = [.. obstacles.OfType<Pillar>()];
        nodesOnCircle = pillars.ToDictionary(pillar => pillar, _ => new List<int>());

        var corners = obstacles.OfType<Block>().SelectMany(block => block.Corners).Where(IsFree);
        int[] points = [.. corners.Prepend(to).Prepend(from).Select(Add)];
        foreach (var one in points)
        {
            foreach (var other in points[..one].Where(other => Sees(nodes[one], nodes[other])))
                Link(one, other, (nodes[one] - nodes[other]).Magnitude);
            foreach (var pillar in pillars)
                AddTangents(one, pillar);
        }

        foreach (var (index, pillar) in pillars.Index())
        {
            foreach (var other in pillars[..index])
                AddCommonTangents(pillar, other);
        }

        foreach (var pillar in pillars)
            AddArcs(pillar);
    }

    /// <summary>The length of the shortest path; infinite if there is none.</summary>
    /// <param name="obstacles">They may overlap.</param>
    /// <param name="side">The field runs from 0 to this in both directions. No disc may cross its edge.</param>
    /// <param name="from">One end.</param>
    /// <param name="to">The other.</param>
    public static double Distance(IReadOnlyList<Obstacle> obstacles, double side, Complex from, Complex to)
    {
        var graph = new VisibilityGraph(obstacles, side, from, to);
        return ShortestPaths.From(0, graph.nodes.Count, node => graph.links[node]).Lengths[1];
    }

    private bool IsFree(Complex place) =>
        Math.Min(place.Real, place.Imaginary) >= 0
        && Math.Max(place.Real, place.Imaginary) <= side
        && obstacles.All(obstacle => !obstacle.Blocks(place, place));

    private bool Sees(Complex from, Complex to) => obstacles.All(obstacle => !obstacle.Blocks(from, to));

    private int Add(Complex place)
    {
        nodes.Add(place);
        links.Add([]);
        return nodes.Count - 1;
    }

    private int AddOn(Pillar pillar, Complex place)
    {
        nodesOnCircle[pillar].Add(Add(place));
        return nodes.Count - 1;
    }

    private void Link(int one, int other, double length)
    {
        links[one].Add((other, length));
        links[other].Add((one, length));
    }

    private void AddTangents(int point, Pillar pillar)
    {
        var away = nodes[point] - pillar.Centre;
        var component = Math.Min(pillar.Radius * pillar.Radius / away.Magnitude, pillar.Radius);
        foreach (var touch in pillar.WhereComponentIs(away / away.Magnitude, component))
        {
            if (Sees(nodes[point], touch))
                Link(point, AddOn(pillar, touch), (nodes[point] - touch).Magnitude);
        }
    }

    /// <summary>A sign of 1 gives the two outer tangents, and −1 the two that cross between the discs.</summary>
    private void AddCommonTangents(Pillar one, Pillar other)
    {
        var between = other.Centre - one.Centre;
        foreach (var sign in new[] { 1, -1 })
        {
            var component = one.Radius * (one.Radius - sign * other.Radius) / between.Magnitude;
            foreach (var first in one.WhereComponentIs(between / between.Magnitude, component))
            {
                var second = other.Centre + sign * other.Radius / one.Radius * (first - one.Centre);
                if (Sees(first, second))
                    Link(AddOn(one, first), AddOn(other, second), (first - second).Magnitude);
            }
        }
    }

    /// <summary>
    /// The circle is cut at its nodes and wherever an outline crosses it, so each arc is free or blocked whole.
    /// </summary>
    private void AddArcs(Pillar pillar)
    {
        foreach (var crossing in obstacles.Where(other => other != pillar).SelectMany(other => other.Crossings(pillar)))
            AddOn(pillar, crossing);

        (int Node, double Angle)[] around =
        [
            .. nodesOnCircle[pillar]
                .Select(node => (node, (nodes[node] - pillar.Centre).Phase))
                .OrderBy(each => each.Phase),
        ];
        for (var k = 0; k < around.Length; k++)
        {
            var next = around[(k + 1) % around.Length];
            var turn = next.Angle - around[k].Angle + (k + 1 == around.Length ? Math.Tau : 0);
            var middle = pillar.Centre + Complex.FromPolarCoordinates(pillar.Radius, around[k].Angle + turn / 2);
            if (IsFree(middle))
                Link(around[k].Node, next.Node, pillar.Radius * turn);
        }
    }
}
