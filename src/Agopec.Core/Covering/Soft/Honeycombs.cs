using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Covering.Soft;

/// <summary>
/// Starts for a covering in the plane: hexagonal lattices of an exact count, which cover the plane best.
/// </summary>
internal sealed class Honeycombs(Domain domain)
{
    /// <summary>A lattice is stretched along its rows by up to this share, or shrunk by as much.</summary>
    private const double MostStretch = 0.12;

    /// <summary>The share of lattices that lie along a long edge, where there is one.</summary>
    private const double AlongEdgeShare = 0.7;

    /// <summary>A rectangle gets up to this many rows more or fewer than would be regular.</summary>
    private const double SpareRows = 1;

    /// <summary>The share of the regular rows that is added to <see cref="SpareRows"/>.</summary>
    private const double SpareRowShare = 0.03;

    /// <summary>
    /// In radii: lattice points this far outside the region, or less, are as many as a good covering has.
    /// </summary>
    private const double Overhang = 0.22;

    /// <summary>A honeycomb with more rows than this is stretched less, in proportion.</summary>
    private const double FullyStretchedRows = 10;

    /// <summary>The radius is drawn from a range that changes the number of rows by about this much.</summary>
    private const double RadiusScatter = 0.2;

    /// <summary>The area of a regular hexagon of circumradius 1.</summary>
    private static readonly double Hexagon = 1.5 * Math.Sqrt(3);

    private readonly Region region = domain.Region;

    /// <summary>About the radius, on the chart, of a good covering with this many circles.</summary>
    public double Radius(int count)
    {
        var rim = Overhang * region.Outline.Length;
        return (rim + Math.Sqrt(rim * rim + 4 * Hexagon * count * region.Area)) / (2 * Hexagon * count);
    }

    /// <summary>Whether the region is wide enough, at this count, for a lattice to mean something.</summary>
    public bool Suit(int count) => region.Outline.Length * Radius(count) < 6 * region.Area;

    /// <summary>
    /// A random lattice; a <paramref name="regular"/> one has the likeliest rows and is not stretched.
    /// </summary>
    public Point[] Draw(int count, SeededRandom random, bool regular = false)
    {
        var edges = region.LongEdges;
        var isAlongEdge = edges.Any && (regular || edges.FillsItsBox || random.Chance(AlongEdgeShare));
        var (anchor, axis) = isAlongEdge ? edges.Draw(random) : (region.Bounds.Centre, random.InDisc().Unit);
        var box = Box.Around(region.Hull.Corners.Select(corner => (corner - anchor).Turned(axis.Conjugate)));
        var spread = regular ? 0 : random.Between(-1, 1);
        var points = edges.FillsItsBox
            ? Fitted(box, count, spread, random)
            : Deepest(box, count, spread, isAlongEdge, random, InRegion);
        return [.. points.Select(InRegion)];

        Point InRegion(Point point) => anchor + point.Turned(axis);
    }

    /// <summary>
    /// Staggered rows from wall to wall. A row's points lie at every other one of some equal steps, and the first rows
    /// have one step more than the others, so that the count comes out.
    /// </summary>
    private List<Point> Fitted(Box box, int count, double spread, SeededRandom random)
    {
        var regularRows = box.Height / (1.5 * Radius(count)) + 1.0 / 3;
        var rows = (int)
            Math.Clamp(Math.Round(regularRows + spread * (SpareRows + SpareRowShare * regularRows)), 1, count);
        var parity = random.Below(2);
        var steps = Enumerable.Repeat(Math.Max(1, 2 * count / rows - 2), rows).ToArray();
        for (var (row, total) = (0, Enumerable.Range(0, rows).Sum(PointsIn)); total < count; row = (row + 1) % rows)
        {
            total -= PointsIn(row);
            steps[row]++;
            total += PointsIn(row);
        }

        List<Point> points = [];
        for (var row = 0; row < rows; row++)
        {
            var y = box.Bottom + box.Height * (row + 1.0 / 3) / (rows - 1.0 / 3);
            for (var step = (row + parity) % 2; step <= steps[row]; step += 2)
                points.Add(new(box.Left + box.Width * step / steps[row], y));
        }
        return points;

        int PointsIn(int row) => (steps[row] + 2 - (row + parity) % 2) / 2;
    }

    /// <summary>The points of a lattice that lie deepest in the region.</summary>
    private List<Point> Deepest(
        Box box,
        int count,
        double spread,
        bool isAlongEdge,
        SeededRandom random,
        Func<Point, Point> inRegion
    )
    {
        var stretch = 1 + MostStretch * spread * Math.Min(1, FullyStretchedRows / Math.Sqrt(count));
        var offset = new Point(random.Next(), isAlongEdge ? 1.0 / 3 : random.Next());
        var scatter = RadiusScatter / Math.Sqrt(count);
        for (var radius = Radius(count) * random.Between(1 - scatter, 1 + scatter); ; radius /= 2)
        {
            var step = new Point(Math.Sqrt(3) * radius * stretch, 1.5 * radius / stretch);
            var reach = box.Grown(2 * radius);
            List<Point> points = [];
            for (var row = (int)Math.Floor(reach.Bottom / step.Y); row * step.Y < reach.Top; row++)
            {
                for (var column = (int)Math.Floor(reach.Left / step.X); column * step.X < reach.Right; column++)
                    points.Add(new((column + offset.X - (row & 1) / 2.0) * step.X, (row + offset.Y) * step.Y));
            }
            if (points.Count >= count)
                return [.. points.OrderByDescending(point => region.Boundary.Depth(inRegion(point)).Depth).Take(count)];
        }
    }
}
