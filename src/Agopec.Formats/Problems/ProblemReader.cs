using System.Text.Json;
using Agopec.Formats.Outlines;
using Agopec.Formats.Rasters;
using Agopec.Formats.Readers;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Problems;

/// <summary>Reads a problem file, or a file that stands for one, into a draft.</summary>
/// <param name="find">Finds the files that a problem names; null forbids naming any.</param>
/// <param name="warn">Told of each assumption.</param>
internal sealed class ProblemReader(Func<string, Source?>? find, Action<string> warn)
{
    /// <summary>The newest version of the problem file that can be read.</summary>
    public const int Format = 2;

    private static readonly string[] Keys =
    [
        "container",
        "holes",
        "speed",
        "n",
        "radius",
        "diameter",
        "radii",
        "diameters",
        "sizes",
        "names",
        "spacing",
        "points",
        "cover",
        "sites",
        "fixed",
        "gap",
        "margin",
        "crs",
        "system",
        "unit",
        "dpi",
        "tolerance",
        "ignoreOpenLines",
        "format",
        "$schema",
    ];

    private static readonly string[] ListKeys = ["radii", "diameters", "sizes"];

    private static readonly string[] ShapeKeys = ["rectangle", "circle", "polygon", "wkt", "file"];

    /// <summary>A problem that names no file.</summary>
    public static Problem SelfContained(JsonElement element) =>
        new ProblemReader(null, _ => { }).Draft(element).Build(_ => { });

    public static LengthUnit ParseUnit(string name) =>
        LengthUnit.Named(name)
        ?? throw new InputException($"expected one of {LengthUnit.Symbols}, but found '{InputFile.Excerpt(name)}'");

    /// <summary>A path, and the layer that follows a # in it unless the whole is a file's name.</summary>
    public static (Source File, string? Layer) Locate(string path, Func<string, Source?> find)
    {
        if (find(path) is { } whole)
            return (whole, null);
        var mark = path.LastIndexOf('#');
        return mark > 0 && find(path[..mark]) is { } file
            ? (file, path[(mark + 1)..])
            : throw new InputException("there is no such file");
    }

    /// <summary>The draft of the problem in a <see cref="Stamp"/>.</summary>
    public static ProblemDraft Stamped(string json) =>
        json == ""
            ? throw new InputException(
                "agopec wrote this file, but its problem was too large to go in it; use the JSON result, or name a layer"
            )
            : Json.Read(json, new ProblemReader(null, _ => { }).Draft);

    /// <summary>A problem, a result or another output that holds one, a region alone, or a raster of speeds.</summary>
    public ProblemDraft Read(Source file, string? layer = null)
    {
        if (layer is not null || OutlineFile.IsBinary(file) || GeoTiff.Begins(file.Head))
            return Alone(OutlineFile.Read(file, layer));
        var text = file.Text();
        return (OutlineFile.IsJson(text) ? Json.Read(GeoJsonOutline.AsOneValue(text), ProblemIn) : null)
            ?? Alone(OutlineFile.Read(file));
    }

    public ProblemDraft Draft(JsonElement element)
    {
        new Fields(element).RequireFormat(Format);
        var fields = new Fields(element, Keys);
        if (fields.Has("radius") && fields.Has("diameter"))
            throw new InputException("give either radius or diameter, not both", "diameter");
        if (ListKeys.Count(fields.Has) > 1)
            throw new InputException("give only one of radii, diameters and sizes", ListKeys.Last(fields.Has));
        var draft = new ProblemDraft
        {
            Unit = fields.Get<LengthUnit?>("unit", unit => ParseUnit(unit.Word()), null),
            System = fields.Get<CoordinateSystem?>("system", system => CoordinateSystem.Parse(system.Word()), null),
            Count = fields.Get<long?>("n", n => n.Whole(), null),
            Radius = Amount(fields, "radius") ?? Amount(fields, "diameter")?.Half,
            Spacing = Amount(fields, "spacing"),
            Gap = Amount(fields, "gap"),
            Margin = Amount(fields, "margin"),
            Points = fields.Get("points", Json.Flag, false),
            Cover = fields.Get("cover", Json.Flag, false),
            Dpi = fields.Get<double?>("dpi", dpi => dpi.Number(), null),
            Tolerance = Amount(fields, "tolerance"),
            IgnoresOpenLines = fields.Get("ignoreOpenLines", Json.Flag, false),
        };
        fields.Read("crs", crs => draft.SetCrs(crs.ToString()));
        fields.Read("speed", speed => ReadSpeed(speed, draft));
        fields.Read("container", ReadContainer);
        fields.Read("radii", list => draft.Sizes = ReadSizes(list, SizeKind.Radius));
        fields.Read("diameters", list => draft.Sizes = ReadSizes(list, SizeKind.Diameter));
        fields.Read("sizes", table => draft.Sizes = ReadTable(table, null));
        fields.Read("names", names => draft.Sizes = Named(draft.Sizes, names.Items(Json.Word)));
        fields.Read("holes", holes => draft.Holes.AddRange(ReadHoles(holes)));
        fields.Read("sites", sites =>
            draft.Sites =
                sites.ValueKind == JsonValueKind.Array
                    ? new("sites", new() { Points = [.. sites.Items(Json.Position)] })
                    : ReadShape(sites, "sites", isHole: false)
        );
        fields.Read("fixed", sites =>
            draft.Fixed.Add(
                new(
                    "fixed",
                    sites.ValueKind == JsonValueKind.Object
                        ? ReadFile(new(sites, "file", "layer"))
                        : new() { Points = [.. sites.Items(Json.Position)] }
                )
            )
        );
        return draft;

        void ReadContainer(JsonElement shape)
        {
            var keys = shape.ValueKind == JsonValueKind.Object ? new Fields(shape) : null;
            if (keys?.Has(LeastDraft.Word) == true)
                draft.SetLeast(LeastDraft.Read(shape));
            else if (keys?.Has("disc") == true)
                new Fields(shape, "disc").Read("disc", diameter =>
                    PlainContainers.SetDisc(draft, diameter.ToString(), "container")
                );
            else if (keys?.Get("rectangle", sides => sides.ValueKind == JsonValueKind.String, false) == true)
                new Fields(shape, "rectangle").Read("rectangle", sides =>
                    PlainContainers.SetRectangle(draft, sides.Word(), "container")
                );
            else
                draft.Container = Unstamped(ReadShape(shape, "container", isHole: false));
        }

        Part Unstamped(Part part)
        {
            if (part.Outline.Problem is null)
                return part;
            var stamped = Alone(part.Outline);
            draft.Holes.AddRange(stamped.Holes.Select(InItsSystem));
            return InItsSystem(stamped.Container!);

            Part InItsSystem(Part own) =>
                own with
                {
                    Outline = own.Outline with
                    {
                        System = stamped.System
                            ?? (
                                stamped.Crs == Crs.Wgs84 ? CoordinateSystem.Wgs84 : CoordinateSystem.Plane(stamped.Unit)
                            ),
                    },
                };
        }
    }

    private static Quantity? Amount(Fields fields, string key) => fields.Get<Quantity?>(key, Quantity.Read, null);

    private static double[] Numbers(JsonElement element, int count, string form) =>
        element.ValueKind == JsonValueKind.Array && element.GetArrayLength() == count
            ? element.Items(Json.Number)
            : throw element.Unexpected(form);

    private static List<SizeEntry> Named(List<SizeEntry> sizes, string[] names) =>
        names.Length == sizes.Count
            ? [.. sizes.Zip(names, (entry, name) => entry with { Name = name })]
            : throw new InputException($"there are {names.Length} names for {sizes.Count} sizes");

    /// <summary>A list, one line of text, or a table in a file.</summary>
    private List<SizeEntry> ReadSizes(JsonElement element, SizeKind kind) =>
        element.ValueKind switch
        {
            JsonValueKind.Object => ReadTable(element, kind),
            JsonValueKind.String => SizeList.Parse(element.Word(), kind),
            _ => SizeList.Alike([
                .. element.Items(item =>
                    item.ValueKind == JsonValueKind.String
                        ? SizeList.Entry(item.Word(), kind)
                        : SizeEntry.Of(new(item.Number()), kind)
                ),
            ]),
        };

    private List<SizeEntry> ReadTable(JsonElement element, SizeKind? kind) =>
        new Fields(element, "file").Get("file", name =>
            Open(name, (file, _) => SizeTable.Read(file.Text(), kind, warning => warn($"{name}: {warning}")))
        );

    /// <summary>Null if the JSON is a region.</summary>
    private ProblemDraft? ProblemIn(JsonElement root) =>
        (root.ValueKind == JsonValueKind.Object ? new Fields(root) : null) switch
        {
            { } fields when fields.Has("problem") && fields.Has("centers") => fields.Get("problem", Draft),
            { } fields when !fields.Has("type") || fields.Has("container") => Draft(root),
            _ => null,
        };

    private ProblemDraft Alone(Outline outline)
    {
        if (outline.Mask is { } raster)
            return OverRaster(raster);
        if (outline.Problem is not { } stamp)
            return new() { Container = new(null, outline) };
        warn("agopec wrote this file, so the problem that it answers is read, and not the shapes in it");
        return Stamped(stamp);
    }

    private ProblemDraft OverRaster(RasterSource raster)
    {
        warn(
            "the raster's values are taken as speeds; for costs or elevations, give it with --cost or --elevation, and for a mask of the land with --land"
        );
        return new() { Raster = new(raster, RasterMeaning.Speed) };
    }

    private IEnumerable<Part> ReadHoles(JsonElement element)
    {
        if (element.ValueKind != JsonValueKind.Array)
            return [ReadShape(element, "holes", isHole: true)];
        Limits.Require(element.GetArrayLength(), Limits.Holes, "holes");
        return element
            .Items(hole => ReadShape(hole, "holes", isHole: true))
            .Select((hole, k) => hole with { Place = $"holes: item {k + 1}" });
    }

    private Part ReadShape(JsonElement element, string place, bool isHole)
    {
        var fields = new Fields(element, isHole ? [.. ShapeKeys, "layer", "setback"] : [.. ShapeKeys, "layer"]);
        if (ShapeKeys.Where(fields.Has).ToList() is not [var key])
            throw new InputException($"a shape has exactly one of the keys {string.Join(", ", ShapeKeys)}");
        var part = key switch
        {
            "rectangle" => fields.Get(key, value => Rectangle(Numbers(value, 4, "[x0, y0, x1, y1]"))),
            "circle" => fields.Get(key, value => Circle(Numbers(value, 3, "[x, y, radius]"))),
            "polygon" => new(place, Outline.Ring(fields.Get(key, value => value.Items(Json.Position)))),
            "wkt" => new(place, fields.Get(key, value => WktOutline.Read(value.Word()))),
            _ => new Part(place, ReadFile(fields)),
        };
        return part with { Setback = Amount(fields, "setback") };

        Part Rectangle(double[] corners) =>
            Part.Rectangle(place, new(corners[0], corners[1]), new(corners[2], corners[3]));

        Part Circle(double[] numbers) => new(place, new() { Circle = new(new(numbers[0], numbers[1]), numbers[2]) });
    }

    private Outline ReadFile(Fields fields)
    {
        var layer = fields.Get<string?>("layer", Json.Word, null);
        return fields.Get("file", name => Open(name, (file, named) => OutlineFile.Read(file, layer ?? named)));
    }

    private void ReadSpeed(JsonElement element, ProblemDraft draft)
    {
        if (element.ValueKind != JsonValueKind.Object)
        {
            var isFormula = element.ValueKind == JsonValueKind.String && Text.Numbers.Parse(element.Word()) is null;
            draft.Speed = isFormula ? Speed.Formula(element.Word()) : Speed.Constant(element.Number());
            return;
        }
        var fields = new Fields(element, "raster", "as", "sampling", "heights");
        var isInline = fields.Get("raster", source => source.ValueKind == JsonValueKind.Object);
        draft.Raster = new(
            fields.Get("raster", source =>
                isInline
                    ? RasterSource.Of(RasterFile.ReadInline(source)) with
                    {
                        IsWindow = true,
                    }
                    : Open(source, (file, _) => RasterFile.Open(file))
            ),
            fields.Get("as", Json.Choice<RasterMeaning>, RasterMeaning.Speed),
            fields.Get<Sampling?>("sampling", sampling => sampling.Choice<Sampling>(), null),
            fields.Get<LengthUnit?>("heights", unit => ParseUnit(unit.Word()), null)
        );
    }

    private T Open<T>(JsonElement name, Func<Source, string?, T> read)
    {
        if (find is null)
            throw new InputException(
                "this problem must be self-contained, and cannot name a file; put the geometry or the raster inline"
            );
        return InputException.Within(name.Word(), () =>
        {
            var (file, layer) = Locate(name.Word().Trim(), find);
            return read(file, layer);
        });
    }
}
