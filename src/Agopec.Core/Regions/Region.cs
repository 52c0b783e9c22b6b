using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;

namespace Agopec.Core.Regions;

/// <summary>The paper's P: a container less its holes. Immutable, and shared by all runs of a study.</summary>
internal sealed class Region
{
    /// <summary>The sides of the polygon that stands for a round container in areas and pictures.</summary>
    public const int ContainerSides = 2048;

    /// <summary>A boundary with fewer walls than this is not worth simplifying.</summary>
    private const int FewWalls = 300;

    private readonly Lazy<Hull> hull;
    private readonly Lazy<LongEdges> longEdges;
    private readonly Memo<int, Boundary> simplifiedByPowerOfTwo;

    public Region(Shape container, IReadOnlyList<Shape> holes)
    {
        hull = new(() => new(this));
        longEdges = new(() => new(this));
        simplifiedByPowerOfTwo = new(power => Simplified(Math.ScaleB(1, power)));
        RoundContainer = container.Disc;
        RoundHoles = [.. holes.Select(hole => hole.Disc).OfType<Disc>()];
        var straightHoles = Polygons.Union([.. holes.Select(hole => hole.Polygons).OfType<Geometry>()]);
        Straight = container.Polygons?.Less(straightHoles) ?? straightHoles;
        Container = container.Polygons ?? container.Disc!.Value.ToPolygon(ContainerSides);

        var sides = Math.Clamp(20_000 / (RoundHoles.Length + 1), 32, 512);
        var withRoundHolesFilled = RoundContainer is null ? Straight : Container.Less(straightHoles);
        Outline = withRoundHolesFilled.Less(Polygons.Union([.. RoundHoles.Select(hole => hole.ToPolygon(sides))]));
        if (!PolygonRepair.HasArea(Outline))
            throw new InputException("the holes cover the whole container: no area is left", "holes");

        Bounds = RoundContainer?.Bounds ?? Outline.Bounds();
        Area = Outline.Area;
        Boundary = new(Straight.Parts().SelectMany(part => part.Rings()), RoundContainer, RoundHoles);
        Strips = new(Outline);
        IsConvex =
            Outline.NumGeometries == 1
            && (RoundContainer is null ? Outline.ConvexHull().Area <= Area * (1 + 1e-14) : holes.Count == 0);
    }

    public Disc? RoundContainer { get; }

    public Disc[] RoundHoles { get; }

    /// <summary>
    /// The polygons that give the straight walls: the container less its polygonal holes, or in a round container those
    /// holes.
    /// </summary>
    public Geometry Straight { get; }

    /// <summary>The container with no holes taken out, circles as polygons.</summary>
    public Geometry Container { get; }

    /// <summary>The whole region, circles as polygons of equal area.</summary>
    public Geometry Outline { get; }

    public Box Bounds { get; }

    public double Area { get; }

    public Boundary Boundary { get; }

    public Strips Strips { get; }

    public bool IsConvex { get; }

    public Hull Hull => hull.Value;

    public LongEdges LongEdges => longEdges.Value;

    /// <summary>
    /// A boundary simplified by at most <paramref name="tolerance"/>, which searches of like sizes share.
    /// </summary>
    public Boundary SharedSimplified(double tolerance) => simplifiedByPowerOfTwo[Math.ILogB(tolerance)];

    /// <summary>
    /// The boundary without detail finer than <paramref name="tolerance"/>, which a search cannot feel but would pay
    /// for.
    /// </summary>
    public Boundary Simplified(double tolerance)
    {
        if (Boundary.Walls.Length < FewWalls)
            return Boundary;
        var rings = Straight
            .Parts()
            .SelectMany(part => part.Rings())
            .Select(ring =>
            {
                var line = Array.ConvertAll([.. ring, ring[0]], Polygons.ToCoordinate);
                return DouglasPeuckerLineSimplifier.Simplify(line, tolerance) is { Length: > 3 } kept
                    ? Array.ConvertAll(kept[..^1], Polygons.ToPoint)
                    : ring;
            });
        return new(rings, RoundContainer, RoundHoles);
    }

    /// <summary>A uniformly random point of the region.</summary>
    public Point RandomPoint(SeededRandom random)
    {
        for (var attempt = 0; attempt < 10_000; attempt++)
        {
            // In a slanted sliver only a strip's middle line is sure to be inside.
            var strip = Strips.Pick(random);
            var p = new Point(
                random.Between(strip.Left, strip.Right),
                attempt < 3 ? random.Between(strip.Bottom, strip.Top) : strip.Centre.Y
            );
            if (Boundary.Contains(p))
                return p;
        }

        throw new InputException("the region is too thin to hold a point: it has almost no area", "container");
    }
}
