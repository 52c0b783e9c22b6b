using System.Runtime.CompilerServices;
using Agopec.Core.Distance.Integration;
using Agopec.Core.Distance.Networks;
using Agopec.Core.Regions;

namespace Agopec.Core.Search.Ground;

/// <summary>
/// The nodes of a <see cref="GroundGraph"/>: the crossings of a grid of lines, row by row, with a closed border so that
/// every open node has a whole block of neighbours. A node beside a wall or a thin road is moved onto it, so that the
/// graph follows what lies between its lines.
/// </summary>
internal sealed class GraphNodes
{
    /// <summary>A node is linked to those up to this many columns and rows away.</summary>
    public const int Reach = 3;

    /// <summary>In steps of the grid: how far a node may be moved.</summary>
    private const double LongestMove = 0.7;

    /// <summary>
    /// In steps of the grid: the distance between the places of a thin road that each attract a node.
    /// </summary>
    private const double RoadStep = 0.5;

    /// <summary>A cell attracts a node if it is at least this many times as fast as the node's own.</summary>
    private const double RoadFactor = 2;

    private readonly PathSpace paths;

    /// <param name="paths">Where paths may go.</param>
    /// <param name="lines">The grid.</param>
    /// <param name="cellsPerStep">How many cells of a raster that is not smooth lie between two lines.</param>
    public GraphNodes(PathSpace paths, Blocks lines, int cellsPerStep)
    {
        this.paths = paths;
        Lines = lines;

        // A row of a block is read as eight lanes, one more than it has.
        Width = lines.Xs.Length + 2 * Reach + 1;
        Count = Width * (lines.Ys.Length + 2 * Reach);
        Step = Math.Max(Median(lines.Xs), Median(lines.Ys));
        Aspect = new(Median(lines.Xs), Median(lines.Ys));
        Places = new Point[Count];
        for (var row = 0; row < lines.Ys.Length; row++)
        {
            for (var column = 0; column < lines.Xs.Length; column++)
                Places[At(column, row)] = new(lines.Xs[column], lines.Ys[row]);
        }

        Clearances = DepthsIn(paths.Region);
        IsOpen = Array.ConvertAll(Clearances, depth => depth > 0);
        MoveOntoFastCells(cellsPerStep);
        MoveOntoWalls();
        MoveOntoRoads();
    }

    public Blocks Lines { get; }

    /// <summary>The difference between the numbers of a node and of the node above it.</summary>
    public int Width { get; }

    public int Count { get; }

    /// <summary>The usual distance between neighbours, along the axis on which it is larger.</summary>
    public double Step { get; }

    /// <summary>The usual distances between neighbours along the two axes.</summary>
    public Point Aspect { get; }

    public Point[] Places { get; }

    /// <summary>Whether paths may pass a node.</summary>
    public bool[] IsOpen { get; }

    /// <summary>For each node, a distance within which there is no wall; negative outside the paths' ground.</summary>
    public float[] Clearances { get; }

    /// <summary>The open nodes, row by row.</summary>
    public IEnumerable<int> Open => Enumerable.Range(0, Count).Where(node => IsOpen[node]);

    public int At(int column, int row) => (row + Reach) * Width + column + Reach;

    /// <summary>The node at the lower left corner of the grid's cell that holds a place.</summary>
    public int Below(Point place)
    {
        var (column, row) = Lines.Holding(place);
        return At(column, row);
    }

    /// <summary>The node whose crossing is nearest to a place.</summary>
    public int Nearest(Point place)
    {
        var (column, row) = Lines.Holding(place);
        var middle = Lines.BoxOf(column, row).Centre;
        return At(place.X > middle.X ? column + 1 : column, place.Y > middle.Y ? row + 1 : row);
    }

    /// <summary>
    /// For each node, its crossing's distance from a region's walls, negative outside the region. It is exact near a
    /// wall, and may be too small further off. The border's nodes have minus infinity.
    /// </summary>
    public float[] DepthsIn(Region region)
    {
        var depths = new float[Count];
        Array.Fill(depths, float.NegativeInfinity);
        var exactWithin = 2 * Reach * Step;
        for (var row = 0; row < Lines.Ys.Length; row++)
        {
            var (measuredAt, depth) = (default(Point), 0.0);
            for (var column = 0; column < Lines.Xs.Length; column++)
            {
                var place = new Point(Lines.Xs[column], Lines.Ys[row]);
                var least = Math.Abs(depth) - (place - measuredAt).Length;
                if (least < exactWithin)
                {
                    least = region.Boundary.Distance(place);
                    (measuredAt, depth) = (place, region.Boundary.Contains(place) ? least : -least);
                }

                depths[At(column, row)] = (float)Math.CopySign(least, depth);
            }
        }

        return depths;
    }

    /// <summary>
    /// The distance by which any place lies within a region, from its nodes' depths, and its gradient.
    /// </summary>
    public (double Depth, Point Inward) DepthAt(float[] depths, Point place)
    {
        var box = Lines.Bounds;
        var onGraph = new Point(Math.Clamp(place.X, box.Left, box.Right), Math.Clamp(place.Y, box.Bottom, box.Top));
        if (onGraph != place)
            return (
                Math.Min(0, Interpolated(depths, onGraph).Value) - (onGraph - place).Length,
                (onGraph - place).Unit
            );
        return Interpolated(depths, place);
    }

    /// <summary>The bilinear blend of the values at the crossings around a place, and its gradient.</summary>
    [MethodImpl(Lanes.Kernel)]
    public (double Value, Point Slope) Interpolated(float[] values, Point place)
    {
        var lines = Lines;
        var (column, row) = lines.Holding(place);
        var u = double.ClampNative((place.X - lines.Xs[column]) * lines.PerWidths[column], 0, 1);
        var v = double.ClampNative((place.Y - lines.Ys[row]) * lines.PerHeights[row], 0, 1);
        var corner = At(column, row);
        double low = values[corner];
        double high = values[corner + Width];
        var lowRise = values[corner + 1] - low;
        var highRise = values[corner + Width + 1] - high;
        var rise = high - low + u * (highRise - lowRise);
        var slope = new Point(
            (lowRise + v * (highRise - lowRise)) * lines.PerWidths[column],
            rise * lines.PerHeights[row]
        );
        return (low + u * lowRise + v * rise, slope);
    }

    private static double Median(double[] lines) =>
        lines.Zip(lines.Skip(1), (low, high) => high - low).Order().ElementAt((lines.Length - 1) / 2);

    /// <summary>Nodes just outside the paths' ground, or just outside the land of points, go to its edge.</summary>
    private void MoveOntoWalls()
    {
        var domain = paths.Domain;
        var reach = LongestMove * Step;
        for (var node = 0; node < Count; node++)
        {
            if (!IsOpen[node] && Clearances[node] > -reach)
                TryMove(node, domain.Feasible.OnPaths(paths.Region.Boundary.Nearest(Places[node]).Foot));
        }

        if (!domain.ConfinesOnlyCentres)
            return;
        var depths = DepthsIn(domain.Region);
        for (var node = 0; node < Count; node++)
        {
            var beyond = domain.Feasible.OnChart(domain.Margin, Places[node]) - depths[node];
            if (beyond > 0 && beyond < reach)
                TryMove(node, domain.Feasible.Confine(Places[node], domain.Margin));
        }
    }

    /// <summary>
    /// Where cells are merged, a node goes to a much faster one among them, which may be part of a road.
    /// </summary>
    private void MoveOntoFastCells(int cellsPerStep)
    {
        Point[] offsets =
        [
            .. from up in Enumerable.Range(-cellsPerStep / 2, cellsPerStep)
            from across in Enumerable.Range(-cellsPerStep / 2, cellsPerStep)
            where (up, across) != (0, 0)
            orderby up * up + across * across
            select 1.0 / cellsPerStep * new Point(across * Aspect.X, up * Aspect.Y),
        ];
        for (var node = 0; node < Count && offsets.Length > 0; node++)
        {
            if (Clearances[node] < Step)
                continue;
            var crossing = Places[node];
            var slowness = paths.Domain.SlownessAt(crossing);
            foreach (var offset in offsets)
            {
                if (paths.Domain.SlownessAt(crossing + offset) is var other && RoadFactor * other < slowness)
                    (Places[node], slowness) = (crossing + offset, other);
            }

            Clearances[node] -= (float)(Places[node] - crossing).Length;
        }
    }

    private void MoveOntoRoads()
    {
        Dictionary<int, Point> nearestOnRoad = [];
        foreach (var (from, to) in paths.Integrator.ThinRoads(2 * Step))
        {
            var pieces = (int)Math.Ceiling((to - from).Length / (RoadStep * Step));
            for (var piece = 0; piece < pieces; piece++)
            {
                var place = from + (piece + 0.5) / pieces * (to - from);
                var node = Nearest(place);
                var isNearer =
                    !nearestOnRoad.TryGetValue(node, out var other)
                    || (place - Places[node]).LengthSquared < (other - Places[node]).LengthSquared;
                if (isNearer && paths.Region.Boundary.Contains(place))
                    nearestOnRoad[node] = place;
            }
        }

        foreach (var (node, place) in nearestOnRoad)
            TryMove(node, place);
    }

    private void TryMove(int node, Point? to)
    {
        if (to is not { } place || (place - Places[node]).Length > 2 * LongestMove * Step)
            return;
        Places[node] = place;
        Clearances[node] = (float)paths.Region.Boundary.Distance(place);
        IsOpen[node] = true;
    }
}
