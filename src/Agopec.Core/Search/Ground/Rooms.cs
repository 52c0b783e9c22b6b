using Agopec.Core.Problems;

namespace Agopec.Core.Search.Ground;

/// <summary>How large a circle the boundary and the fixed centres allow at each node of a graph. Immutable.</summary>
internal sealed class Rooms
{
    /// <summary>In steps of the graph: a node this near to a wall is linked straight to it.</summary>
    private const double WallReach = 2.5;

    /// <summary>In steps of the graph: a node may lie this far beyond the land of points, for its rounding.</summary>
    private const double EdgeRounding = 1e-3;

    /// <summary>Stands for the room at a node that nothing limits, since infinity cannot be interpolated.</summary>
    private const float Boundless = 1e30f;

    private readonly GraphNodes nodes;

    /// <summary>The radii, carried on beyond the nodes where a centre may stand.</summary>
    private readonly float[] extendedRadii;

    public Rooms(GroundGraph graph)
    {
        nodes = graph.Nodes;
        var domain = graph.Paths.Domain;
        var fromWalls = new GroundWave(graph);
        if (!domain.ConfinesOnlyCentres)
        {
            foreach (var node in nodes.Open.Where(node => nodes.Clearances[node] < WallReach * nodes.Step))
            {
                var place = nodes.Places[node];
                fromWalls.Offer(
                    node,
                    (float)graph.Paths.Integrator.Time(place, domain.Region.Boundary.Nearest(place).Foot)
                );
            }
        }

        fromWalls.Run();
        WallTimes = fromWalls.Times;

        var fromFixed = new GroundWave(graph);
        Array.ForEach(domain.Fixed, fromFixed.Offer);
        fromFixed.Run();
        FixedTimes = fromFixed.Times;

        Depths = DepthsInLand(nodes, domain);
        Radii = new float[nodes.Count];
        extendedRadii = new float[nodes.Count];
        for (var node = 0; node < Radii.Length; node++)
        {
            var isAllowed = domain.ConfinesOnlyCentres
                ? nodes.IsOpen[node]
                    && (Depths[node] > 0 || (Depths[node] > -nodes.Step && IsOnLand(nodes.Places[node])))
                : WallTimes[node] is > 0 and < float.MaxValue;
            var radius = Math.Min(domain.Outer(WallTimes[node] - domain.Margin), FixedTimes[node] / 2);
            Radii[node] = isAllowed ? (float)radius : float.NegativeInfinity;
            var atWall = domain.Outer(Math.Min(0, Depths[node]) / domain.TypicalSpeed - domain.Margin);
            extendedRadii[node] = (float)Math.Min(isAllowed || domain.ConfinesOnlyCentres ? radius : atWall, Boundless);
        }

        FromWallsInwards = domain.ConfinesOnlyCentres ? [.. nodes.Open] : [.. fromWalls.Reached];

        bool IsOnLand(Point place) =>
            (domain.Feasible.Confine(place, domain.Margin) - place)?.Length < EdgeRounding * nodes.Step;
    }

    /// <summary>The time from the boundary; infinite where the boundary does not limit the radius.</summary>
    public float[] WallTimes { get; }

    /// <summary>The time from the nearest fixed centre.</summary>
    public float[] FixedTimes { get; }

    /// <summary>
    /// The distance on the chart by which a crossing of the lines lies within the land where centres may stand.
    /// </summary>
    public float[] Depths { get; }

    /// <summary>The largest outer radius; minus infinity where no centre may stand.</summary>
    public float[] Radii { get; }

    /// <summary>The open nodes, those nearest to the boundary first. For points they are in rows.</summary>
    public int[] FromWallsInwards { get; }

    /// <summary>The largest outer radius at any place, and its gradient.</summary>
    public (double Radius, Point Slope) RadiusAt(Point place) => nodes.Interpolated(extendedRadii, place);

    /// <summary>The distance by which any place lies within the land, and its gradient.</summary>
    public (double Depth, Point Inward) DepthAt(Point place) => nodes.DepthAt(Depths, place);

    private static float[] DepthsInLand(GraphNodes nodes, Domain domain)
    {
        var depths = nodes.DepthsIn(domain.Region);
        for (var node = 0; node < depths.Length && domain.ConfinesOnlyCentres && domain.Margin > 0; node++)
            depths[node] -= (float)domain.Feasible.OnChart(domain.Margin, nodes.Places[node]);
        return depths;
    }
}
