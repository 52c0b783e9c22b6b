using System.Text.Json;
using Agopec.Formats.Outlines;
using Agopec.Formats.Readers;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;
using static Agopec.Formats.Problems.ValueKinds;

namespace Agopec.Formats.Problems;

/// <summary>The keys of a problem whose values are shapes or points.</summary>
internal static class ShapeKeys
{
    /// <summary>The keys of a shape, of which it has exactly one.</summary>
    private static readonly string[] Forms = ["rectangle", "circle", "polygon", "wkt", "file"];

    public static ProblemKey Container { get; } =
        new(
            "container",
            "What the circles must lie in. With a raster it may be left out",
            $$"""{ "oneOf": [{{Defined("shape")}}, {{Defined("least")}}, {{Defined("bySizes")}}] }""",
            ReadContainer
        )
        {
            Write = (writer, key, problem) => writer.Shape(key, problem.Container),
            Options =
            [
                new(
                    "--rectangle",
                    "WxH",
                    "A rectangular container from (0, 0), such as 330x530mm. 330mmxleast finds the least height, and least the least square"
                ),
                new("--disc", "diameter", "A round container about (0, 0); least finds the least one"),
                new("--land", "file", "The container: a region, or a raster whose cells are land unless 0 or empty"),
            ],
            Apply = ApplyContainer,
        };

    public static ProblemKey Holes { get; } =
        new(
            "holes",
            "What the circles must keep out of",
            $$"""{ "type": "array", "items": {{Defined("shape")}}, "maxItems": {{Limits.Holes}} }""",
            (reader, draft, holes) => draft.Holes.AddRange(ReadHoles(reader, holes))
        )
        {
            Write = (writer, key, problem) => writer.Shapes(key, problem.Holes),
            Options =
            [
                new(
                    "--holes",
                    "file",
                    "Keep out of these areas, lines or points, or a mask's cells that are not 0; may be repeated"
                )
                {
                    Repeats = true,
                },
                KeyOption.Of(
                    "--setback",
                    Amount,
                    "Grow the holes before it by this much; a single one is for all holes"
                ) with
                {
                    Repeats = true,
                },
            ],
            Apply = ApplyHoles,
        };

    public static ProblemKey Sites { get; } =
        new(
            "sites",
            "Where centres may stand, to cover or to reach demand: a shape, lines or points",
            $$"""{ "oneOf": [{{Defined("shape")}}, {{Defined("points")}}] }""",
            (reader, draft, sites) =>
                draft.Sites =
                    sites.ValueKind == JsonValueKind.Array
                        ? new("sites", ReadPoints(sites))
                        : ReadShape(reader, sites, "sites", isHole: false)
        )
        {
            Write = (writer, key, problem) =>
            {
                writer.Shape(key, problem.Sites);
                writer.Points(key, problem.SitePoints);
            },
            Options =
            [
                new(
                    "--sites",
                    "file",
                    "The areas, lines or points where centres may stand, to cover or to reach demand [default: the region]"
                ),
            ],
            Apply = (values, draft) =>
                draft.Sites = values.Text("--sites") is { } path ? values.Part(path) : draft.Sites,
        };

    public static ProblemKey Fixed { get; } =
        new(
            "fixed",
            "Centres that stand already",
            $$"""{ "oneOf": [{{Defined("points")}}, {{Defined("layer")}}] }""",
            (reader, draft, centres) =>
                draft.Fixed.Add(
                    new(
                        "fixed",
                        centres.ValueKind == JsonValueKind.Object
                            ? ReadFile(reader, new(centres, "file", "layer", "columns"))
                            : ReadPoints(centres)
                    )
                )
        )
        {
            Write = (writer, key, problem) => writer.Points(key, problem.Fixed),
            Options =
            [
                new(
                    "--fixed",
                    "file",
                    "Centres that stand already: a packing keeps clear of them, and a covering uses them; may be repeated"
                )
                {
                    Repeats = true,
                },
            ],
            Apply = (values, draft) =>
                draft.Fixed.AddRange(values.All("--fixed").Select(path => new Part(path, values.ReadCentres(path)))),
        };

    private static void ReadContainer(ProblemReader reader, ProblemDraft draft, JsonElement shape)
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
            SetContainer(reader, draft, ReadShape(reader, shape, "container", isHole: false));
    }

    /// <summary>
    /// A file that agopec wrote stands for the region of the problem that it answers, holes included.
    /// </summary>
    private static void SetContainer(ProblemReader reader, ProblemDraft draft, Part part)
    {
        draft.Container = part;
        if (part.Outline.Problem is null)
            return;

        var stamped = reader.Alone(part.Outline);
        var system = stamped.System
            ?? (stamped.Crs == Crs.Wgs84 ? CoordinateSystem.Wgs84 : CoordinateSystem.Plane(stamped.Unit));
        draft.Container = InItsSystem(stamped.Container!);
        draft.Holes.AddRange(stamped.Holes.Select(InItsSystem));

        Part InItsSystem(Part own) => own with { Outline = own.Outline with { System = system } };
    }

    private static void ApplyContainer(OptionValues values, ProblemDraft draft)
    {
        if (values.Text("--rectangle") is not null && values.Text("--disc") is not null)
            throw new InputException("give either --rectangle or --disc, not both");

        Set("--land", path => draft.Container = values.Part(path));
        Set("--rectangle", sides =>
            InputException.Within("--rectangle", () => PlainContainers.SetRectangle(draft, sides, "--rectangle"))
        );
        Set("--disc", diameter =>
            InputException.Within("--disc", () => PlainContainers.SetDisc(draft, diameter, "--disc"))
        );

        void Set(string option, Action<string> set)
        {
            if (values.Text(option) is not { } text)
                return;
            if (draft.Container is not null)
                throw new InputException("the file has a container already", option);
            set(text);
        }
    }

    /// <summary>
    /// A single setback is for the holes that the options name or, if they name none, for the file's that have none.
    /// </summary>
    private static void ApplyHoles(OptionValues values, ProblemDraft draft)
    {
        var setbacks = values
            .All("--setback")
            .Select(text => InputException.Within("--setback", () => Quantity.Parse(text)))
            .ToList();
        var setback = setbacks.FirstOrDefault();
        var paths = values.All("--holes");
        if (setback is not null && paths.Count + draft.Holes.Count == 0)
            throw new InputException(
                "there are no holes to grow; to keep away from the boundary, use --margin",
                "--setback"
            );
        for (var hole = 0; hole < draft.Holes.Count && paths.Count == 0; hole++)
            draft.Holes[hole] = draft.Holes[hole] with { Setback = draft.Holes[hole].Setback ?? setback };
        var own = setbacks.Count > 1 ? OwnSetbacks(values.Order, setbacks) : null;
        draft.Holes.AddRange(
            paths.Select((path, hole) => values.Part(path) with { Setback = own is null ? setback : own[hole] })
        );
    }

    /// <summary>For each --holes, the --setback that follows it; null if none does.</summary>
    private static List<Quantity?> OwnSetbacks(IReadOnlyList<string> order, List<Quantity> setbacks)
    {
        List<Quantity?> own = [];
        var waiting = new Queue<Quantity>(setbacks);
        foreach (var option in order)
        {
            if (option == "--holes")
                own.Add(null);
            else if (option == "--setback" && own is [.., null])
                own[^1] = waiting.Dequeue();
            else if (option == "--setback")
                throw new InputException("with several setbacks, each must follow its own --holes", "--setback");
        }

        return own;
    }

    private static Outline ReadPoints(JsonElement list) => new() { Points = [.. list.Items(Json.Position)] };

    private static IEnumerable<Part> ReadHoles(ProblemReader reader, JsonElement element)
    {
        if (element.ValueKind != JsonValueKind.Array)
            return [ReadShape(reader, element, "holes", isHole: true)];
        Limits.Require(element.GetArrayLength(), Limits.Holes, "holes");
        return element
            .Items(hole => ReadShape(reader, hole, "holes", isHole: true))
            .Select((hole, k) => hole with { Place = $"holes: item {k + 1}" });
    }

    private static Part ReadShape(ProblemReader reader, JsonElement element, string place, bool isHole)
    {
        var fields = new Fields(
            element,
            isHole ? [.. Forms, "layer", "columns", "setback"] : [.. Forms, "layer", "columns"]
        );
        if (Forms.Where(fields.Has).ToList() is not [var key])
            throw new InputException($"a shape has exactly one of the keys {string.Join(", ", Forms)}");
        var part = key switch
        {
            "rectangle" => fields.Get(key, value => Rectangle(Numbers(value, 4, "[x0, y0, x1, y1]"))),
            "circle" => fields.Get(key, value => Circle(Numbers(value, 3, "[x, y, radius]"))),
            "polygon" => new(place, Outline.Ring(fields.Get(key, value => value.Items(Json.Position)))),
            "wkt" => new(place, fields.Get(key, value => WktOutline.Read(value.Word()))),
            _ => new Part(place, ReadFile(reader, fields)),
        };
        return part with { Setback = fields.Get<Quantity?>("setback", Quantity.Read, null) };

        Part Rectangle(double[] corners) =>
            Part.Rectangle(place, new(corners[0], corners[1]), new(corners[2], corners[3]));

        Part Circle(double[] numbers) => new(place, new() { Circle = new(new(numbers[0], numbers[1]), numbers[2]) });
    }

    private static Outline ReadFile(ProblemReader reader, Fields fields) => reader.OpenTable(fields, OutlineFile.Read);

    private static double[] Numbers(JsonElement element, int count, string form) =>
        element.ValueKind == JsonValueKind.Array && element.GetArrayLength() == count
            ? element.Items(Json.Number)
            : throw element.Unexpected(form);
}
