using Agopec.Core.Regions;
using Agopec.Formats.Rasters;
using Agopec.Formats.Systems;
using NetTopologySuite.Geometries;

namespace Agopec.Formats.Outlines;

/// <summary>
/// What a file holds, as it gave it: polygons, lines and points, and what it says of their coordinates.
/// </summary>
internal sealed record Outline
{
    /// <summary>
    /// In metres: an edge that is reprojected is cut this short, so that it bends by about a millimetre.
    /// </summary>
    private const double LongestEdge = 200;

    /// <summary>In a large region it is cut only to this share of the size.</summary>
    private const double FinestEdgeShare = 1.0 / 4000;

    /// <summary>For each polygon its shell, then its holes.</summary>
    public List<Point[][]> Polygons { get; init; } = [];
    public List<Trace> Traces { get; init; } = [];
    public List<Point> Points { get; init; } = [];

    /// <summary>The attributes of each of <see cref="Points"/>. It is empty if the file has none.</summary>
    public List<FeatureRow> PointRows { get; init; } = [];

    /// <summary>The attributes of each of <see cref="Polygons"/>. The parts of one feature share one row.</summary>
    public List<FeatureRow> PolygonRows { get; init; } = [];

    /// <summary>The attribute that names the points; empty if none does.</summary>
    public string NameKey { get; init; } = "";

    /// <summary>How its table was read; null if it is none.</summary>
    public string? Account { get; init; }

    /// <summary>
    /// The refusal of a row that had no coordinates. A place can be left out with a warning, but a ring that has lost a
    /// vertex is another shape.
    /// </summary>
    public InputException? MissingVertex { get; init; }

    /// <summary>A circle from a problem file. In longitude and latitude its radius is in metres.</summary>
    public Disc? Circle { get; init; }

    /// <summary>Null if the file does not say.</summary>
    public CoordinateSystem? System { get; init; }

    /// <summary>Whether the system is only the format's default, for coordinates that could be degrees.</summary>
    public bool IsSystemAssumed { get; init; }

    /// <summary>Whether its lines are a draughtsman's, whose loose ends may meet to make loops.</summary>
    public bool IsDrawing { get; init; }

    /// <summary>Whether its lengths are pixels, whose size the file does not give.</summary>
    public bool IsInPixels { get; init; }

    /// <summary>
    /// A raster whose cells are the shape. Until they are traced, its one polygon is the raster's extent.
    /// </summary>
    public RasterSource? Mask { get; init; }

    /// <summary>Whether its points are the rows of a table, which may stand for the vertices of a ring.</summary>
    public bool IsTable { get; init; }

    /// <summary>The largest radius that a table of centres gives.</summary>
    public double? Radius { get; init; }

    /// <summary>Gives its points and radii as they were written; null if its reader does not keep the digits.</summary>
    public Func<WrittenDigits>? Digits { get; init; }

    /// <summary>The problem in its stamp, if Agopec wrote it.</summary>
    public string? Problem { get; init; }

    public List<string> Warnings { get; init; } = [];

    public IEnumerable<Point> Vertices =>
        Polygons
            .SelectMany(rings => rings)
            .Concat(Traces.Select(trace => trace.Points))
            .SelectMany(row => row)
            .Concat(Points)
            .Concat(Circle is { } disc ? [disc.Centre] : []);

    /// <summary>Whether every vertex could be a longitude and a latitude.</summary>
    public bool FitsTheGlobe => Vertices.All(p => p.X is >= -180.001 and <= 360 && Math.Abs(p.Y) <= 90);

    /// <summary>Whether they also have the many decimals of degrees, and lie well away from the origin.</summary>
    public bool LooksLikeDegrees
    {
        get
        {
            const double sizesFromOrigin = 3;
            if (!FitsTheGlobe || Vertices.All(p => Math.Abs(p.X - Math.Round(p.X, 2)) < 1e-9))
                return false;
            var box = Box.Around(Vertices);
            return box.Centre.Length > sizesFromOrigin * box.Size;
        }
    }

    public static Outline Ring(Point[] vertices) =>
        new()
        {
            Polygons =
            [
                [vertices],
            ],
        };

    public static Outline Frame(Box box) =>
        Ring([new(box.Left, box.Bottom), new(box.Right, box.Bottom), new(box.Right, box.Top), new(box.Left, box.Top)]);

    public static Outline OfMask(RasterSource mask) => Frame(mask.Extent) with { Mask = mask, System = mask.System };

    /// <summary>
    /// Gives a feature's attributes to the points and polygons that have been added since the last call.
    /// </summary>
    public void Describe(FeatureRow row)
    {
        PointRows.AddRange(Enumerable.Repeat(row, Points.Count - PointRows.Count));
        PolygonRows.AddRange(Enumerable.Repeat(row, Polygons.Count - PolygonRows.Count));
    }

    public void Add(Geometry? geometry)
    {
        switch (geometry)
        {
            case null or { IsEmpty: true }:
                break;
            case Polygon polygon:
                Polygons.Add(polygon.Rings());
                break;
            case LineString line:
                Traces.Add(new(Array.ConvertAll(line.Coordinates, Core.Regions.Polygons.ToPoint)));
                break;
            case GeometryCollection collection:
                Array.ForEach(collection.Geometries, Add);
                break;
            default:
                Points.Add(geometry.Coordinate.ToPoint());
                break;
        }
    }

    /// <summary>This outline, converted to another system.</summary>
    public Outline Converted(Conversion conversion)
    {
        if (conversion.ChangesNothing || !Vertices.Any())
            return this;
        var step = conversion.Reprojects
            ? Math.Max(LongestEdge / conversion.SourceMetres, FinestEdgeShare * Box.Around(Vertices).Size)
            : double.MaxValue;
        var rings = Polygons.SelectMany(each => each).Select(ring => Densified([.. ring, .. ring.Take(1)], step));
        var lines = Traces.SelectMany(trace =>
            new[] { trace.Apexes is null ? Densified(trace.Points, step) : trace.Points, trace.Apexes ?? [] }
        );
        var rows = new Queue<Point[]>(
            conversion.Of([.. rings, .. lines, [.. Points], Circle is { } round ? [round.Centre] : []])
        );
        return this with
        {
            Polygons = Polygons.ConvertAll(each => Array.ConvertAll(each, _ => rows.Dequeue())),
            Traces = Traces.ConvertAll(trace =>
                trace with
                {
                    Points = rows.Dequeue(),
                    Apexes = rows.Dequeue() is [_, ..] apexes ? apexes : null,
                    Circle = conversion.Reprojects ? null : Scaled(trace.Circle),
                }
            ),
            Points = [.. rows.Dequeue()],
            Circle = Circle is { } disc ? new(rows.Dequeue()[0], conversion.Scale * disc.Radius) : null,
            Radius = Radius * conversion.Scale,
        };

        Disc? Scaled(Disc? circle) =>
            circle is { } own ? new(conversion.Scale * own.Centre, conversion.Scale * own.Radius) : null;
    }

    /// <summary>
    /// An edge from near 180° to near −180° is taken to cross the antimeridian, and not to run round the globe.
    /// </summary>
    public Outline Unwrapped(Action<string> warn)
    {
        return this with
        {
            Polygons = Polygons.ConvertAll(Eastward),
            Traces = Traces.ConvertAll(trace => trace with { Points = Eastward([trace.Points])[0] }),
        };

        Point[][] Eastward(Point[][] rings)
        {
            var (from, to) = rings
                .SelectMany(ring => ring.Zip(ring.Skip(1)))
                .FirstOrDefault(edge =>
                    Math.Abs(edge.First.X - edge.Second.X) is > 270 and < 359.9999999
                    && Math.Max(Math.Abs(edge.First.X), Math.Abs(edge.Second.X)) <= 180
                );
            if (from == to)
                return rings;
            warn($"the edge from {from} to {to} is taken to cross the antimeridian");
            return Array.ConvertAll(rings, ring => Array.ConvertAll(ring, p => p.X < 0 ? p with { X = p.X + 360 } : p));
        }
    }

    private static Point[] Densified(Point[] line, double step)
    {
        List<Point> points = [.. line.Take(1)];
        foreach (var (from, to) in line.Zip(line.Skip(1)))
        {
            var pieces = (int)Math.Ceiling((to - from).Length / step);
            points.AddRange(
                Enumerable.Range(1, Math.Max(0, pieces - 1)).Select(k => from + (double)k / pieces * (to - from))
            );
            points.Add(to);
            Limits.Require(points.Count, Limits.Vertices, "or more vertices");
        }
        return [.. points];
    }
}
