using System.Text.Json;
using Agopec.Core.Speeds;
using Agopec.Formats.Outlines;
using Agopec.Formats.Rasters;
using Agopec.Formats.Text;

namespace Agopec.Formats.Problems;

/// <summary>Reads one problem.</summary>
/// <param name="folder">What paths are relative to; null forbids paths.</param>
/// <param name="forced">Overrides the coordinate system.</param>
/// <param name="warn">Told of each repair and each assumption.</param>
internal sealed class ProblemReader(string? folder, Crs? forced, Action<string> warn)
{
    public const int Format = 1;

    /// <summary>Across a step of this factor, blending the speed changes the time over a cell by a tenth.</summary>
    private const double TellingStep = 2;

    private static readonly string[] Keys =
    [
        "container",
        "holes",
        "speed",
        "n",
        "radius",
        "diameter",
        "spacing",
        "points",
        "fixed",
        "gap",
        "margin",
        "crs",
        "format",
        "$schema",
    ];
    private static readonly string[] ShapeKeys = ["rectangle", "circle", "polygon", "wkt", "file"];
    private readonly HashSet<Crs> declared = [];

    /// <summary>
    /// Makes a shape once the coordinate system is known, which any of the files may be the one to say.
    /// </summary>
    private delegate Shape Pending(Crs crs, Action<string> warn);

    public Problem File(string path)
    {
        if (!OutlineFile.IsShapefile(path))
            return Content(InputFile.Bytes(path));
        var outline = ShapefileOutline.Read(path);
        if (outline.Crs is null && forced is null && outline.FitsTheGlobe)
        {
            warn(
                "there is no .prj file, so the coordinates are taken as plain ones; if they are degrees, set crs to wgs84"
            );
        }
        return Alone(Later(outline));
    }

    /// <summary>A problem, a result that holds one, or a region alone.</summary>
    public Problem Content(byte[] bytes)
    {
        if (GeoTiff.Begins(bytes))
            return OverRaster(GeoTiff.Read(bytes));
        var text = InputFile.Decode(bytes);
        if (!OutlineFile.IsJson(text))
        {
            return AsciiGrid.Begins(text)
                ? OverRaster((new AsciiGrid(text).Read(), null))
                : Alone(Later(OutlineFile.Parse(text)));
        }
        return Json.Read(text, root => (root.ValueKind == JsonValueKind.Object ? new Fields(root) : null) switch
            {
                { } fields when fields.Has("problem") && fields.Has("centers") => fields.Get("problem", Problem),
                { } fields when !fields.Has("type") || fields.Has("container") => Problem(root),
                _ => Alone(Later(GeoJsonOutline.Read(root))),
            });
    }

    public Problem Problem(JsonElement element)
    {
        new Fields(element).RequireFormat(Format);
        var fields = new Fields(element, Keys);
        if (fields.Has("radius") && fields.Has("diameter"))
            throw new InputException("give either radius or diameter, not both", "diameter");

        var speed = fields.Get("speed", ReadSpeed, Speed.Constant(1));
        var container =
            !fields.Has("container") && speed.Raster is { } raster
                ? Extent(raster)
                : fields.Get("container", ReadShape);
        var holes = fields.Get("holes", ReadHoles, []);
        var standing = fields.Get("fixed", ReadFixed, []);
        var crs = Settle(fields.Get<Crs?>("crs", ReadCrs, null));
        var problem = new Problem(Made(container, "container", crs))
        {
            Holes = [.. holes.Select((hole, k) => Made(hole, $"holes: item {k + 1}", crs))],
            Speed = speed,
            Points = fields.Get("points", Json.Flag, false),
            Fixed = standing,
            Gap = fields.Get("gap", Json.Number, 0),
            Margin = fields.Get("margin", Json.Number, 0),
            Crs = crs,
        };
        var count = fields.Get<long?>("n", n => n.Whole(), null);
        var halfDiameter = fields.Get<double?>("diameter", diameter => diameter.Number() / 2, null);
        return problem.Asking(
            count,
            fields.Get("radius", radius => radius.Number(), halfDiameter),
            fields.Get<double?>("spacing", spacing => spacing.Number(), null)
        );
    }

    private static Crs? ReadCrs(JsonElement element) =>
        element.Word().Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant() is "EPSG:4326" or "WGS84"
            ? Crs.Wgs84
            : element.Choice<Crs>();

    private static Pending Extent(Raster raster) =>
        (_, _) => Shape.Rectangle(raster.Extent.Left, raster.Extent.Bottom, raster.Extent.Right, raster.Extent.Top);

    /// <summary>On the globe, a rectangle from near 180° to near −180° crosses the antimeridian.</summary>
    private static Pending Rectangle(double[] corners) =>
        (crs, _) =>
        {
            var crossesAntimeridian = crs == Crs.Wgs84 && corners[0] - corners[2] > 180;
            var east = crossesAntimeridian ? corners[2] + 360 : corners[2];
            return Shape.Rectangle(corners[0], corners[1], east, corners[3]);
        };

    private static Pending Circle(double[] numbers) => (_, _) => Shape.Circle(numbers[0], numbers[1], numbers[2]);

    private static double[] Numbers(JsonElement element, int count, string form) =>
        element.ValueKind == JsonValueKind.Array && element.GetArrayLength() == count
            ? element.Items(Json.Number)
            : throw element.Unexpected(form);

    private Shape Made(Pending shape, string place, Crs crs) =>
        InputException.Within(place, () => shape(crs, warning => warn($"{place}: {warning}")));

    private Problem Alone(Pending container) => new(container(Settle(null), warn)) { Crs = Settle(null) };

    private Problem OverRaster((Raster Raster, Crs? Crs) read)
    {
        Declare(read.Crs);
        warn("the raster's values are taken as speeds; for costs or elevations, name it in a problem file");
        return Alone(Extent(read.Raster)) with { Speed = Speed.FromRaster(read.Raster, RasterMeaning.Speed) };
    }

    private Crs Settle(Crs? stated) =>
        forced
        ?? stated
        ?? (
            declared.Count > 1
                ? throw new InputException(
                    "some of the files are in longitude and latitude and some are projected; convert them to one system, or state crs",
                    "crs"
                )
                : declared.SingleOrDefault()
        );

    private void Declare(Crs? crs)
    {
        if (crs is { } known)
            declared.Add(known);
    }

    private Pending Later(Outline outline)
    {
        Declare(outline.Crs);
        return outline.ToShape;
    }

    private Pending[] ReadHoles(JsonElement element)
    {
        if (element.ValueKind != JsonValueKind.Array)
            return [ReadShape(element)];
        Limits.Require(element.GetArrayLength(), Limits.Holes, "holes");
        return element.Items(ReadShape);
    }

    private Point[] ReadFixed(JsonElement element) =>
        element.ValueKind == JsonValueKind.Object
            ? new Fields(element, "file").Get("file", name =>
                Open(name, path => PointList.Read(InputFile.Text(path)).Points)
            )
            : element.Items(Json.Position);

    private Pending ReadShape(JsonElement element)
    {
        var fields = new Fields(element, ShapeKeys);
        if (fields.Count != 1)
            throw new InputException($"a shape has exactly one of the keys {string.Join(", ", ShapeKeys)}");
        var key = ShapeKeys.Single(fields.Has);
        return fields.Get<Pending>(key, value => key switch
            {
                "rectangle" => Rectangle(Numbers(value, 4, "[x0, y0, x1, y1]")),
                "circle" => Circle(Numbers(value, 3, "[x, y, radius]")),
                "polygon" => Later(
                    new([
                        [value.Items(Json.Position)],
                    ])
                ),
                "wkt" => Later(WktOutline.Read(value.Word())),
                _ => Later(Open(value, OutlineFile.Read)),
            });
    }

    private Speed ReadSpeed(JsonElement element)
    {
        if (element.ValueKind == JsonValueKind.String)
        {
            return Text.Numbers.Parse(element.Word()) is null
                ? Speed.Formula(element.Word())
                : Speed.Constant(element.Number());
        }
        if (element.ValueKind != JsonValueKind.Object)
            return Speed.Constant(element.Number());
        var fields = new Fields(element, "raster", "as", "sampling");
        var (raster, crs) = fields.Get("raster", source =>
            source.ValueKind == JsonValueKind.Object
                ? (RasterFile.ReadInline(source), null)
                : Open(source, RasterFile.Read)
        );
        Declare(crs);
        var meaning = fields.Get("as", Json.Choice<RasterMeaning>, RasterMeaning.Speed);
        if (!fields.Has("sampling"))
            WarnOfSteps(raster, meaning);
        return Speed.FromRaster(raster, meaning, fields.Get("sampling", Json.Choice<Sampling>, Sampling.Smooth));
    }

    private void WarnOfSteps(Raster raster, RasterMeaning meaning)
    {
        var (factor, place) = RasterSpeeds.LargestStep(raster);
        if (meaning == RasterMeaning.Elevation || factor < TellingStep)
            return;
        warn(
            Invariant(
                $"speed: neighbouring cells differ by a factor of {factor:G3} at {place}, and the speed is blended between them, which melts thin walls. "
            ) + "For costs and land cover, set \"sampling\": \"cells\"; to keep the blend, set it to \"smooth\""
        );
    }

    private T Open<T>(JsonElement name, Func<string, T> read)
    {
        if (folder is null)
        {
            throw new InputException(
                "this problem must be self-contained, and cannot name a file; put the geometry or the raster inline"
            );
        }

        // A problem file written on Windows has backslashes.
        var path = Path.Combine(folder, name.Word().Trim());
        return InputException.Within(name.Word(), () => read(Path.Exists(path) ? path : path.Replace('\\', '/')));
    }
}
