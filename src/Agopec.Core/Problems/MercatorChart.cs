using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;
using NetTopologySuite.Geometries;

namespace Agopec.Core.Problems;

/// <summary>
/// Longitude and latitude on Mercator's projection of the WGS 84 ellipsoid, true to scale at the region's middle.
/// It is conformal, so ground distance is travel time at a speed equal to its scale. Its seam lies in the widest
/// stretch of longitude that the container leaves free, so a region may cross the antimeridian.
/// </summary>
internal sealed class MercatorChart : Chart
{
    /// <summary><see cref="Ellipsoid.Equator"/>, by a shorter name.</summary>
    private const double Equator = Ellipsoid.Equator;

    /// <summary><see cref="Ellipsoid.Flattening"/>, by a shorter name.</summary>
    private const double Flattening = Ellipsoid.Flattening;

    /// <summary>One degree, in radians.</summary>
    private const double Degree = Math.PI / 180;

    /// <summary>In degrees. An edge this short is not split, however it bends.</summary>
    private const double ShortestEdge = 1e-5;

    /// <summary>The fewest sides of the polygon that stands for a circle.</summary>
    private const int LeastCircleSides = 64;

    /// <summary>The most sides of that polygon.</summary>
    private const int MostCircleSides = 20_000;

    /// <summary>The scale's series is fitted this many of the region's heights to either side of its middle.</summary>
    private const double FittedHeights = 0.75;

    /// <summary>
    /// The fit goes farther by this share of the region's width, since long geodesics bulge polewards.
    /// </summary>
    private const double FittedWidths = 0.1;

    /// <summary>The chart's tolerance, as a share of the region's size.</summary>
    private const double ToleranceShare = 2e-8;

    /// <summary>In metres: no degree of latitude is shorter.</summary>
    private const double ShortestDegree = 110_500;

    /// <summary>The first eccentricity of the ellipsoid.</summary>
    private static readonly double Eccentricity = Math.Sqrt(Flattening * (2 - Flattening));
    private readonly double meridian;
    private readonly double middle;
    private readonly double metres;
    private readonly double reach;
    private readonly bool signedLongitudes;

    public MercatorChart(Shape container)
    {
        var boxes = container.Disc is { } disc
            ? [Around(disc)]
            : container.Polygons!.Parts().Select(part => part.Bounds()).ToArray();
        var bounds = boxes.Aggregate((a, b) => a.Union(b));
        if (
            bounds.Left < -360
            || bounds.Right > 360
            || bounds.Width > 360.000001
            || Math.Max(-bounds.Bottom, bounds.Top) > 90
        )
        {
            throw new InputException(
                $"it spans {bounds}, which is not longitude and latitude; for plain coordinates, set crs to plane",
                "container"
            );
        }
        if (Math.Max(-bounds.Bottom, bounds.Top) > Limits.Latitude)
        {
            throw new InputException(
                $"it spans {bounds}, past the limit of {Limits.Latitude}° north or south",
                "container"
            );
        }

        (meridian, var width) = MiddleMeridian(boxes);
        signedLongitudes = container.Disc is not null || (bounds.Left >= -180 && bounds.Right <= 180);
        double south = Isometric(bounds.Bottom * Degree);
        double north = Isometric(bounds.Top * Degree);
        middle = (south + north) / 2;
        metres = Parallel(Latitude(middle));
        reach = metres * (FittedHeights * (north - south) + FittedWidths * Math.Min(width * Degree, 2));
        Tolerance = ToleranceShare * metres * Math.Max(north - south, width * Degree);
    }

    public override double Tolerance { get; }
    public override double Offset => Math.Tau * metres;

    public override Point ToPlane(Point world) => Project(world with { X = world.X + Turns(world.X) });

    public override Point ToWorld(Point plane)
    {
        var place = ToUnwrappedWorld(plane);
        return signedLongitudes ? place with { X = Math.IEEERemainder(place.X, 360) } : place;
    }

    public override Point ToUnwrappedWorld(Point plane) =>
        new(meridian + plane.X / metres / Degree, LatitudeAt(plane.Y) / Degree);

    public override Raster Unwrapped(Raster raster) =>
        ColumnRoll.About(meridian, raster.Corner.X, raster.Cell.X, raster.Columns).Apply(raster);

    public override Shape ToPlane(Shape shape)
    {
        if (shape.Disc is { } disc)
            return ToPlane(new Shape(GroundCircle(disc)));

        // Parts that were cut at the antimeridian meet again here, and merge.
        var parts = shape
            .Polygons!.Parts()
            .Select(part =>
            {
                var turns = Turns(part.Bounds().Centre.X);
                return part.Map(ring => Densified(Array.ConvertAll(ring, p => p with { X = Snapped(p.X) + turns })))
                    .Valid();
            });
        return new(Polygons.Union([.. parts]));
    }

    public override double Scale(Point plane) => metres / Parallel(LatitudeAt(plane.Y));

    /// <summary>The scale is least on the equator.</summary>
    public override double LeastScale(Box box) => Scale(new(0, Math.Clamp(-middle * metres, box.Bottom, box.Top)));

    public override Point GroundUnits(Point world)
    {
        double latitude = world.Y * Degree;
        double squash = 1 - Math.Pow(Eccentricity * Math.Sin(latitude), 2);
        return Degree
            * new Point(Parallel(latitude), Equator * (1 - Eccentricity * Eccentricity) / Math.Pow(squash, 1.5));
    }

    public override (int X, int Y, int Scale) Formulas(Graph graph) =>
        (
            graph.Add(graph.Constant(meridian), graph.Multiply(1 / (metres * Degree), graph.X)),
            Chebyshev(graph, y => LatitudeAt(y) / Degree),
            Chebyshev(graph, y => Scale(new(0, y)))
        );

    private static double Snapped(double longitude) =>
        Math.Abs(Math.Abs(longitude) - 180) < 1e-9 ? Math.CopySign(180, longitude) : longitude;

    private static Box Around(Disc disc)
    {
        var half = disc.Radius / ShortestDegree;
        var across = Math.Min(179, half / Math.Max(0.01, Math.Cos((Math.Abs(disc.Centre.Y) + half) * Degree)));
        return new(disc.Centre.X - across, disc.Centre.Y - half, disc.Centre.X + across, disc.Centre.Y + half);
    }

    private static (double Meridian, double Width) MiddleMeridian(Box[] boxes)
    {
        var sorted = boxes.OrderBy(box => box.Left).ToArray();
        double west = sorted[0].Left;
        double east = sorted.Max(box => box.Right);
        double covered = sorted[0].Right;
        foreach (var box in sorted)
        {
            if (box.Left - covered > 360 - (east - west))
            {
                west = box.Left;
                east = covered + 360;
            }
            covered = Math.Max(covered, box.Right);
        }

        return ((west + east) / 2, east - west);
    }

    private static double Isometric(double latitude) =>
        Math.Asinh(Math.Tan(latitude)) - Eccentricity * Math.Atanh(Eccentricity * Math.Sin(latitude));

    private static double Latitude(double isometric)
    {
        var latitude = 0.0;
        for (var round = 0; round < 9; round++)
            latitude = Math.Atan(Math.Sinh(isometric + Eccentricity * Math.Atanh(Eccentricity * Math.Sin(latitude))));
        return latitude;
    }

    /// <summary>The radius of the parallel at a latitude.</summary>
    private static double Parallel(double latitude) =>
        Equator * Math.Cos(latitude) / Math.Sqrt(1 - Math.Pow(Eccentricity * Math.Sin(latitude), 2));

    private double LatitudeAt(double y) => Latitude(middle + y / metres);

    private double Turns(double longitude) => 360 * Math.Round((meridian - longitude) / 360);

    private Point Project(Point p) =>
        metres * new Point((p.X - meridian) * Degree, Isometric(Math.Clamp(p.Y, -89.9, 89.9) * Degree) - middle);

    /// <summary>
    /// An edge is straight in longitude and latitude, so on the chart it is a curve: split it until chords follow it.
    /// </summary>
    private Point[] Densified(Point[] ring)
    {
        var points = new List<Point>();
        for (var k = 0; k < ring.Length; k++)
            Split(ring[k], ring[(k + 1) % ring.Length]);
        return [.. points];

        void Split(Point a, Point b)
        {
            Point from = Project(a);
            Point across = (Project(b) - from).Unit;
            Point half = 0.5 * (a + b);
            var offAtHalf = Math.Abs(across.Cross(Project(half) - from));
            var offAtQuarter = Math.Abs(across.Cross(Project(0.5 * (a + half)) - from));
            if (Math.Max(offAtHalf, offAtQuarter) <= Tolerance || (b - a).Length < ShortestEdge)
            {
                points.Add(from);
                return;
            }

            Split(a, half);
            Split(half, b);
        }
    }

    /// <summary>A disc of the ground, in longitude and latitude.</summary>
    private Geometry GroundCircle(Disc disc)
    {
        Limits.Require(disc.Radius, LocalPlane.LongestReach, "metres of a circle's radius on the globe");
        var tolerance = Tolerance / Scale(ToPlane(disc.Centre));
        var sides = (int)Math.Clamp(Math.PI * Math.Sqrt(disc.Radius / tolerance), LeastCircleSides, MostCircleSides);
        var plane = new LocalPlane(disc.Centre, Math.Max(tolerance, disc.Radius * Math.Pow(Math.PI / sides, 2)));
        Point[] ring = [.. Enumerable.Range(0, sides).Select(k => disc.Radius * Point.AtTurn((double)k / sides))];
        return plane.OnGlobe(Polygons.From([ring]), meridian);
    }

    /// <summary>A function of y as a Chebyshev series, exact to rounding over the region and well beyond.</summary>
    private int Chebyshev(Graph graph, Func<double, double> function)
    {
        const int nodes = 160;
        var angles = Enumerable.Range(0, nodes).Select(k => Math.PI * (k + 0.5) / nodes).ToArray();
        var values = Array.ConvertAll(angles, angle => function(reach * Math.Cos(angle)));
        var terms = Enumerable
            .Range(0, nodes)
            .Select(j => angles.Zip(values, (angle, value) => value * Math.Cos(j * angle)).Sum() * 2 / nodes)
            .ToArray();
        var degree = Math.Max(1, Array.FindLastIndex(terms, term => Math.Abs(term) > 1e-13 * values.Max(Math.Abs)));

        // Clenshaw's recurrence.
        int twice = graph.Multiply(2 / reach, graph.Y);
        int next = graph.Zero;
        int after = graph.Zero;
        for (var j = degree; j >= 1; j--)
        {
            var rest = graph.Multiply(twice, next);
            var sum = graph.Add(rest, graph.Subtract(graph.Constant(terms[j]), after));
            after = next;
            next = sum;
        }
        return graph.Add(
            graph.Multiply(0.5, graph.Multiply(twice, next)),
            graph.Subtract(graph.Constant(terms[0] / 2), after)
        );
    }
}
