using Agopec.Core.Regions;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace Agopec.Core.Problems;

/// <summary>
/// The azimuthal equidistant plane about a place on the ellipsoid, in metres. Distances from that place are exact. From
/// a place within ρ of it they are too long by a share of under (ρ / R)² / 5, where R is the globe's radius.
/// </summary>
/// <param name="centre">The place, in degrees.</param>
/// <param name="tolerance">How far a line that is carried over may depart from the true one, in metres.</param>
internal sealed class LocalPlane(Point centre, double tolerance)
{
    /// <summary>How far from the centre a shape may reach, in metres. It then holds one pole at most.</summary>
    public const int LongestReach = 9_500_000;

    /// <summary>The most times that an edge is halved, which only one right beside a pole needs.</summary>
    private const int MostHalvings = 18;

    /// <summary>A ring round a pole is closed along this parallel.</summary>
    private const double PolarLatitude = 90;

    public Point ToPlane(Point world)
    {
        var way = Ellipsoid.Between(centre, world);
        return way.Length * way.Leaving;
    }

    /// <summary>A line whose edges are straight in degrees, in this plane.</summary>
    public Point[] ToPlane(Point[] line)
    {
        List<Point> points = [ToPlane(line[0])];
        foreach (var (from, to) in line.Zip(line.Skip(1)))
            Add(from, to, ToPlane(to), 0);
        return [.. points];

        void Add(Point from, Point to, Point end, int halvings)
        {
            var half = 0.5 * (from + to);
            var middle = ToPlane(half);
            if (halvings == MostHalvings || IsNear(points[^1], end, middle))
            {
                points.Add(end);
                return;
            }
            Add(from, half, middle, halvings + 1);
            Add(half, to, end, halvings + 1);
        }
    }

    /// <summary>
    /// A polygon of this plane in degrees, within half a turn of a meridian. It is cut where it runs beyond.
    /// </summary>
    public Geometry OnGlobe(Polygon polygon, double meridian)
    {
        var rings = Array.ConvertAll(polygon.Rings(), ring => Unwrapped(ring, meridian));
        if (
            rings.All(ring =>
                ring.All(place => Math.Abs(place.X - meridian) < 180 && Math.Abs(place.Y) < PolarLatitude)
            )
        )
            return Polygons.From(rings).Valid();

        var outside = Polygons.Union([Strip(meridian - 2000, meridian - 180), Strip(meridian + 180, meridian + 2000)]);
        var areas = Array.ConvertAll(rings, ring => EveryTurn(Polygons.From([ring]).Valid()).Less(outside));
        return areas[0].Less(Polygons.Union(areas[1..]));
    }

    private static Geometry Strip(double west, double east) => Polygons.Factory.ToGeometry(new(west, east, -100, 100));

    private static Geometry EveryTurn(Geometry area) =>
        Polygons.Union([
            .. Enumerable
                .Range(-2, 5)
                .Select(turns => AffineTransformation.TranslationInstance(360 * turns, 0).Transform(area)),
        ]);

    private static Point Beside(Point place, double longitude) =>
        place with
        {
            X = longitude + Math.IEEERemainder(place.X - longitude, 360),
        };

    private bool IsNear(Point from, Point to, Point place) =>
        from == to || (new Wall(from, to - from, 0, 0).Foot(place) - place).Length <= tolerance;

    /// <summary>A ring in degrees whose longitudes run on. One that goes round a pole is closed there.</summary>
    private Point[] Unwrapped(Point[] ring, double meridian)
    {
        List<Point> points = [Beside(Ellipsoid.Travel(centre, ring[0]), meridian)];
        for (var k = 0; k < ring.Length; k++)
            Add(ring[k], ring[(k + 1) % ring.Length], 0);

        var turn = 360 * Math.Round((points[^1].X - points[0].X) / 360);
        points.RemoveAt(points.Count - 1);
        if (turn == 0)
            return [.. points];

        // It is opened where it comes nearest to the pole, and closed a little wider, so that its copies overlap.
        var pole = Math.CopySign(PolarLatitude, centre.Y);
        Point[] twice = [.. points, .. points.Select(place => place with { X = place.X + turn })];
        var start = Array.IndexOf(twice, points.MaxBy(place => place.Y * pole));
        var open = twice[start..(start + points.Count + 1)];
        return [.. open, new(open[^1].X + 1e-6 * turn, pole), new(open[0].X - 1e-6 * turn, pole)];

        void Add(Point from, Point to, int halvings)
        {
            var end = Beside(Ellipsoid.Travel(centre, to), points[^1].X);
            if (halvings == MostHalvings || IsNear(from, to, ToPlane(0.5 * (points[^1] + end))))
            {
                points.Add(end);
                return;
            }
            Add(from, 0.5 * (from + to), halvings + 1);
            Add(0.5 * (from + to), to, halvings + 1);
        }
    }
}
