using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Search.Compression;

/// <summary>Hexagonal rows laid over a region, in a frame that is measured in travel time.</summary>
internal abstract class Lattice(Domain domain, Boundary boundary, SeededRandom random)
{
    /// <summary>The distance between two rows, in radii.</summary>
    public const double RowHeight = 1.7320508075688772;

    /// <summary>A lattice's frame may cover up to this many times the region's area.</summary>
    private const double LargestArea = 60;

    /// <summary>A lattice's frame may be up to this many radii across.</summary>
    private const double LargestSize = 20_000;

    /// <summary>How many times the pitch is corrected by the count that it gave.</summary>
    private const int PitchRounds = 3;

    /// <summary>The range of the factor by which one correction changes the pitch.</summary>
    private static readonly ValueRange PitchChange = new(0.7, 1.4);

    /// <summary>
    /// In radii: how close to the boundary a site may lie. Closer gives more sites, for the springs to press in.
    /// </summary>
    public static ValueRange WallClearance { get; } = new(0.5, 0.95);

    protected Domain Domain => domain;

    protected Point Anchor { get; set; } = domain.RandomPoint(random);

    protected Point Axis { get; set; } = random.InDisc().Unit;

    /// <summary>The box around the region, in the frame.</summary>
    protected Box Extent { get; set; }

    /// <summary>
    /// Whether laying rows of this outer radius costs no more than a few iterations. It does not in a region that is
    /// mostly empty space.
    /// </summary>
    public bool IsAffordable(double radius) =>
        Extent.Width * Extent.Height < LargestArea * domain.TimeArea && Extent.Size < LargestSize * radius;

    /// <summary>
    /// The sites of touching circles of this outer radius that are at least <paramref name="clearance"/> radii from the
    /// boundary.
    /// </summary>
    public List<Point> Touching(double radius, double clearance) =>
        Sites(radius, clearance, FirstSite(radius), new(radius, RowHeight * radius));

    /// <summary>About <paramref name="count"/> sites: the pitch follows the count.</summary>
    public List<Point> About(int count, double radius, SeededRandom random)
    {
        var clearance = random.Within(WallClearance);
        var sites = Touching(radius, clearance);
        for (var round = 0; round < PitchRounds && sites.Count > 0; round++)
        {
            radius *= Math.Clamp(Math.Sqrt((double)sites.Count / count), PitchChange.Low, PitchChange.High);
            sites = Touching(radius, clearance);
        }

        return Fitted(count, radius, clearance, random) ?? sites;
    }

    /// <summary>Rows stretched to end flush with the region; null where there are none.</summary>
    protected virtual List<Point>? Fitted(int count, double radius, double clearance, SeededRandom random) => null;

    protected virtual Point FirstSite(double radius) => default;

    /// <summary>Where on the chart these travel times from the anchor lead.</summary>
    protected abstract List<Point> Place(List<Point> offsets);

    /// <summary>The box around the region, given the mean slowness on the way to each corner of its hull.</summary>
    protected Box HullExtent(Func<Point, double> slownessTowards) =>
        Box.Around(
            domain.Region.Hull.Corners.Select(corner =>
                slownessTowards(corner) * (corner - Anchor).Turned(Axis.Conjugate)
            )
        );

    /// <summary>The sites of rows that are one step apart, with a site at every other step along them.</summary>
    protected List<Point> Sites(double radius, double clearance, Point origin, Point step)
    {
        var offsets = new List<Point>();
        var firstRow = (int)Math.Ceiling((Extent.Bottom - origin.Y) / step.Y);
        var firstColumn = (int)Math.Ceiling((Extent.Left - origin.X) / step.X);
        for (var row = firstRow; origin.Y + row * step.Y <= Extent.Top; row++)
        {
            var stagger = (firstColumn + row) & 1;
            for (var column = firstColumn + stagger; origin.X + column * step.X <= Extent.Right; column += 2)
                offsets.Add((origin + new Point(column * step.X, row * step.Y)).Turned(Axis));
        }

        var leastTime = domain.Clearance(clearance * radius);
        return Place(offsets).FindAll(site => site.IsFinite && boundary.Contains(site) && IsClear(site, leastTime));
    }

    private bool IsClear(Point site, double time)
    {
        var least = time / domain.SlownessAt(site);
        return least <= 0 || boundary.Distance(site, 2 * least) >= least;
    }
}
