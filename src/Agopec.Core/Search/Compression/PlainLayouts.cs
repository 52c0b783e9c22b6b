using Agopec.Core.Problems;

namespace Agopec.Core.Search.Compression;

/// <summary>
/// What anyone would lay out by hand at constant speed in the plane: hexagonal and square grids, and a single row. The
/// first run of a study begins with the best of them, so that no answer is ever worse.
/// </summary>
/// <param name="domain">The problem.</param>
/// <param name="middleLine">A line along the length of the region, for the row.</param>
internal sealed class PlainLayouts(Domain domain, Point[] middleLine)
{
    /// <summary>The most long edges that grids are laid along, besides the axes and the region's length.</summary>
    private const int MostEdges = 3;

    /// <summary>Besides lying flush with a corner and centred, a grid is tried at this many offsets each way.</summary>
    private const int Offsets = 3;

    /// <summary>Grids are tried in order until they have had this many sites in all.</summary>
    private const double MostSites = 600_000;

    /// <summary>A single grid with more sites than this lies mostly over empty space, and is not laid.</summary>
    private const double MostSitesInGrid = 2_000_000;

    /// <summary>
    /// A site may fall short of its distances by this share of what an exact fit may miss the radius by. The rest is
    /// left for the rounding of the answer.
    /// </summary>
    private const double ExactFitShare = 0.4;

    /// <summary>A region is nearly a rectangle if the box inside it is narrower by less than this share.</summary>
    private const double MostInscribedLoss = 0.05;

    /// <summary>Grids are also laid through this many of the fixed centres.</summary>
    private const int MostAnchors = 2;

    /// <summary>In radii: how much further from the boundary a flush row lies, so that rounding keeps it in.</summary>
    private const double Hair = 5e-11;

    /// <summary>The relative precision to which the largest radius of a layout is sought.</summary>
    private const double Precision = 1e-7;

    /// <summary>The most times that the first guess at that radius is halved.</summary>
    private const int MostHalvings = 12;

    /// <summary>In radii: the least step by which the row moves on from a place that is not clear.</summary>
    private const double LeastAdvance = 0.01;

    private readonly double speed = domain.Slowest;
    private readonly CellGrid standing = new();

    /// <summary>
    /// The layout with the most circles of a radius. Grids keep their exact pitch, so that exact fits count.
    /// </summary>
    public Point[] Fullest(WantedRadius wanted, CancellationToken stop)
    {
        var outerRadius = domain.Outer(wanted.Value);
        var slack = speed * ExactFitShare * (wanted.Value - wanted.LeastPacking);
        List<Point> fullest = [];
        foreach (var layout in Layouts(outerRadius))
        {
            stop.ThrowIfCancellationRequested();
            var sites = layout(outerRadius, slack);
            fullest = sites.Count > fullest.Count ? sites : fullest;
        }
        return [.. fullest];
    }

    /// <summary>So many circles in the layout that makes them largest; null if none holds them.</summary>
    public Point[]? Widest(int count, CancellationToken stop)
    {
        var typical = domain.TypicalRadius(count);
        List<Point>? widest = null;
        var reached = 0.0;
        foreach (var layout in Layouts(typical))
        {
            stop.ThrowIfCancellationRequested();
            var tooLarge = double.PositiveInfinity;
            var radius = widest is null ? typical : reached * (1 + Precision);
            var least = widest is null ? Math.ScaleB(typical, -MostHalvings) : reached;
            for (
                ;
                tooLarge > Math.Max(least, reached) * (1 + Precision) && radius < domain.Region.Bounds.Size / speed;
                radius = Next()
            )
            {
                var sites = layout(radius, 0);
                if (sites.Count >= count)
                    (widest, reached) = (sites, radius);
                else
                    tooLarge = radius;
            }

            // The radius rises by about a row at a time until it fails, and then the gap is halved.
            double Next() =>
                double.IsFinite(tooLarge) ? (reached + tooLarge) / 2 : reached * (1 + 1 / Math.Sqrt(count));
        }
        return widest is null ? null : [.. widest[..count]];
    }

    /// <summary>
    /// Each layout as its sites for an outer radius and the length that they may fall short by, the likeliest first.
    /// </summary>
    private IEnumerable<Func<double, double, List<Point>>> Layouts(double outerRadius)
    {
        var spent = 0.0;
        foreach (var grid in Grids().TakeWhile(_ => spent < MostSites))
        {
            spent += grid.SiteCount(speed * outerRadius) <= MostSitesInGrid ? grid.SiteCount(speed * outerRadius) : 0;
            yield return (radius, slack) => Sites(grid, radius, slack);
        }
        yield return (radius, slack) => Row(radius - slack / speed);
    }

    private IEnumerable<Grid> Grids()
    {
        Point[] directions =
        [
            new(1, 0),
            (middleLine[^1] - middleLine[0]).Unit,
            .. domain.Region.LongEdges.Directions.Take(MostEdges),
        ];
        Point[] axes =
        [
            .. directions.Where(
                (axis, k) => directions[..k].All(earlier => Math.Abs(axis.Cross(earlier) * axis.Dot(earlier)) > 1e-9)
            ),
        ];
        var hull = Array.ConvertAll(domain.Region.Outline.ConvexHull().Coordinates, Regions.Polygons.ToPoint);
        var frames = Enumerable
            .Range(0, 4)
            .SelectMany(quarters => axes.Select(axis => axis.Turned(Point.AtTurn(quarters / 4.0))))
            .Select(axis => (Axis: axis, Extent: Extent(axis)))
            .ToList();

        Point?[] offsets =
        [
            new Point(0, 0),
            null,
            .. Enumerable
                .Range(1, Offsets * Offsets - 1)
                .Select(k => new Point((double)(k % Offsets) / Offsets, (double)(k / Offsets) / Offsets)),
        ];
        var shifted =
            from offset in offsets
            from frame in offset == offsets[0] ? frames : frames[..(frames.Count / 2)]
            from isHexagonal in (bool[])[true, false]
            select new Grid(frame.Axis, frame.Extent, isHexagonal, offset);
        var anchored =
            from anchor in domain.Fixed.Take(MostAnchors)
            from frame in frames[..(frames.Count / 2)]
            from isHexagonal in (bool[])[true, false]
            select new Grid(frame.Axis, frame.Extent, isHexagonal, null)
            {
                Anchor = anchor.Turned(frame.Axis.Conjugate),
            };
        var inscribed =
            from frame in frames
            let box = Inscribed(frame.Axis, frame.Extent)
            where box is not null
            from isHexagonal in (bool[])[true, false]
            select new Grid(frame.Axis, box.Value, isHexagonal, offsets[0]);
        return inscribed.Concat(shifted).Concat(anchored);

        Box Extent(Point axis) =>
            domain.Region.RoundContainer is { } disc
                ? (disc with { Centre = disc.Centre.Turned(axis.Conjugate) }).Bounds
                : Box.Around(hull.Select(corner => corner.Turned(axis.Conjugate)));
    }

    /// <summary>
    /// The box inside a region that is nearly a rectangle along an axis, as a field in degrees is. A grid that is flush
    /// with the box round it would lose part of its outer rows. Null for a true rectangle, and for any other shape.
    /// </summary>
    private Box? Inscribed(Point axis, Box extent)
    {
        double[] xs = [extent.Left, extent.Centre.X, extent.Right];
        double[] ys = [extent.Bottom, extent.Centre.Y, extent.Top];
        var inner = new Box(
            ys.Max(y => Foot(extent.Left, y).X),
            xs.Max(x => Foot(x, extent.Bottom).Y),
            ys.Min(y => Foot(extent.Right, y).X),
            xs.Min(x => Foot(x, extent.Top).Y)
        );
        var loss = Math.Max(1 - inner.Width / extent.Width, 1 - inner.Height / extent.Height);
        return loss is > Precision and < MostInscribedLoss ? inner : null;

        Point Foot(double x, double y) =>
            domain.Region.Boundary.Nearest(new Point(x, y).Turned(axis)).Foot.Turned(axis.Conjugate);
    }

    private List<Point> Sites(Grid grid, double outerRadius, double slack)
    {
        var radius = speed * outerRadius;
        if (grid.SiteCount(radius) > MostSitesInGrid)
            return [];
        var clearance = Clearance(outerRadius);
        var flush = grid.Extent.Grown(-(clearance + (slack > 0 ? 0 : Hair * radius)));
        var inner = flush.Grown(slack);
        var step = grid.Step(radius);
        var origin = grid.Offset is { } offset
            ? new Point(flush.Left + offset.X * step.X, flush.Bottom + offset.Y * step.Y)
            : grid.Anchor ?? flush.Centre;
        standing.Build(domain.Fixed, 2 * radius);

        List<Point> sites = [];
        for (
            var row = (int)Math.Ceiling((inner.Bottom - origin.Y) / step.Y);
            origin.Y + row * step.Y <= inner.Top;
            row++
        )
        {
            var start = origin.X + (grid.IsHexagonal ? (row & 1) * radius : 0);
            for (
                var column = (int)Math.Ceiling((inner.Left - start) / step.X);
                start + column * step.X <= inner.Right;
                column++
            )
            {
                var site = new Point(start + column * step.X, origin.Y + row * step.Y).Turned(grid.Axis);
                if (IsClear(site, clearance - slack, radius - slack))
                    sites.Add(site);
            }
        }
        return sites;
    }

    /// <summary>Circles one after another along the middle line, wherever they have room.</summary>
    private List<Point> Row(double outerRadius)
    {
        var radius = speed * outerRadius;
        var clearance = Clearance(outerRadius);
        List<Point> sites = [];
        if (domain.Region.Bounds.Size > MostSitesInGrid * LeastAdvance * radius)
            return sites;
        standing.Build(domain.Fixed, 2 * radius);
        foreach (var (from, to) in middleLine.Zip(middleLine.Skip(1)))
        {
            var direction = (to - from).Unit;
            for (var along = AfterLast(0); along < (to - from).Length; along = AfterLast(along))
            {
                var site = from + along * direction;
                if (IsClear(site, clearance, radius))
                    sites.Add(site);
                else
                    along += Math.Max(LeastAdvance * radius, clearance - domain.Region.Boundary.Depth(site).Depth);
            }

            // The first place on this piece, from the given one on, that is a diameter from the last circle.
            double AfterLast(double least)
            {
                var last = sites.Count > 0 ? (sites[^1] - from).Turned(direction.Conjugate) : new(0, 2 * radius);
                var halfChordSquared = 4 * radius * radius - last.Y * last.Y;
                return halfChordSquared > 0 ? Math.Max(least, last.X + Math.Sqrt(halfChordSquared)) : least;
            }
        }
        return sites;
    }

    private double Clearance(double outerRadius) => speed * Math.Max(0, domain.Clearance(outerRadius));

    /// <summary>
    /// A negative clearance lets a site lie that far outside, from where it is later put back on the edge.
    /// </summary>
    private bool IsClear(Point site, double clearance, double radius) =>
        (
            domain.Region.Boundary.Contains(site)
                ? clearance <= 0 || domain.Region.Boundary.Distance(site, 2 * clearance) >= clearance
                : clearance < 0 && domain.Region.Boundary.Distance(site, -2 * clearance) <= -clearance
        ) && (domain.Fixed.Length == 0 || standing.Near(site, 2 * radius, -1).Length == 0);

    /// <summary>A grid whose rows run along an axis.</summary>
    /// <param name="Axis">The direction of its rows.</param>
    /// <param name="Extent">The box round the region, with x along the axis.</param>
    /// <param name="IsHexagonal">Whether every other row is staggered; else it is square.</param>
    /// <param name="Offset">
    /// Its shift from the box's corner, in steps; null if it has a site at its anchor, or else at the box's centre.
    /// </param>
    private sealed record Grid(Point Axis, Box Extent, bool IsHexagonal, Point? Offset)
    {
        /// <summary>A place that is one of its sites, with x along the axis.</summary>
        public Point? Anchor { get; init; }

        public Point Step(double radius) => radius * new Point(2, IsHexagonal ? Lattice.RowHeight : 2);

        public double SiteCount(double radius) =>
            (Extent.Width / Step(radius).X + 1) * (Extent.Height / Step(radius).Y + 1);
    }
}
