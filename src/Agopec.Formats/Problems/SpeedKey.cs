using System.Text.Json;
using System.Text.RegularExpressions;
using Agopec.Formats.Rasters;
using Agopec.Formats.Text;
using static Agopec.Formats.Problems.ValueKinds;

namespace Agopec.Formats.Problems;

/// <summary>The key of a problem that gives its speed.</summary>
internal static partial class SpeedKey
{
    private static readonly (string Option, RasterMeaning Meaning)[] Sources =
    [
        ("--speed", RasterMeaning.Speed),
        ("--cost", RasterMeaning.Cost),
        ("--elevation", RasterMeaning.Elevation),
    ];

    public static ProblemKey Key { get; } =
        new(
            "speed",
            "The speed of travel: a number, a formula in x and y, or a raster",
            $$"""{ "default": 1, "oneOf": [{{Defined("positive")}}, {{Defined("formula")}}, {{Defined("raster")}}, {{Defined("formulaWithUnit")}}] }""",
            Read
        )
        {
            Write = (writer, key, problem) => writer.Speed(key, problem.Speed),
            Options =
            [
                new("--speed", "formula|file", "Measure by travel time: a number, a formula in x and y, or a raster"),
                new("--cost", "file", "Measure by a raster of costs for a unit of length"),
                new("--elevation", "file", "Measure by walking time over this elevation model"),
                KeyOption.Of(
                    "--sampling",
                    Choice<Sampling>(),
                    "Whether a raster is blended, constant in each cell, or that with open corners as in a GIS [default: smooth]"
                ),
                new("--speed-unit", "unit", "The unit of the speeds, such as km/h. Times may then be asked as 60min")
                {
                    Check = text => SpeedUnit.Parse(text),
                },
                new("--cost-unit", "unit", "The unit of the costs, such as min/m. Times may then be asked as 60min")
                {
                    Check = text => SpeedUnit.Parse(text),
                },
                KeyOption.Of("--heights", Unit, "The unit of the elevations, whatever the file says"),
            ],
            Apply = Apply,
        };

    [GeneratedRegex(@"\.(?:tiff?|asc|zip|txt)$", RegexOptions.IgnoreCase)]
    private static partial Regex RasterName { get; }

    private static Speed Parse(string text) =>
        Numbers.Parse(text) is null ? Speed.Formula(text) : Speed.Constant(Numbers.ParseAlone(text));

    private static void Read(ProblemReader reader, ProblemDraft draft, JsonElement element)
    {
        if (element.ValueKind != JsonValueKind.Object)
        {
            draft.Speed =
                element.ValueKind == JsonValueKind.String ? Parse(element.Word()) : Speed.Constant(element.Number());
            return;
        }

        draft.SpeedUnit = new Fields(element).Get<SpeedUnit?>("unit", unit => SpeedUnit.Parse(unit.Word()), null);
        if (new Fields(element).Has("formula"))
        {
            draft.Speed = new Fields(element, "formula", "unit").Get("formula", formula => Parse(formula.ToString()));
            return;
        }

        var fields = new Fields(element, "raster", "as", "sampling", "heights", "unit");
        draft.Raster = new(
            fields.Get("raster", Raster),
            fields.Get("as", Json.Choice<RasterMeaning>, RasterMeaning.Speed),
            fields.Get<Sampling?>("sampling", sampling => sampling.Choice<Sampling>(), null),
            fields.Get<LengthUnit?>("heights", Unit.FromJson, null)
        );

        RasterSource Raster(JsonElement source) =>
            source.ValueKind == JsonValueKind.Object
                ? RasterSource.Of(RasterFile.ReadInline(source)) with
                {
                    IsWindow = true,
                }
                : reader.Open(source, (file, _) => RasterFile.Open(file));
    }

    private static void Apply(OptionValues values, ProblemDraft draft)
    {
        var given = Array.FindAll(Sources, source => values.Text(source.Option) is not null);
        if (given.Length > 1)
            throw new InputException("give only one of --speed, --cost and --elevation");
        if (given is [var (option, meaning)] && values.Text(option) is { } text)
        {
            var isFile = meaning != RasterMeaning.Speed || File.Exists(text) || RasterName.IsMatch(text);
            draft.Raster = isFile
                ? new(InputException.Within(text, () => RasterFile.Open(values.Locate(text).File)), meaning)
                : null;
            draft.Speed = isFile ? Speed.Constant(1) : InputException.Within(option, () => Parse(text));
            draft.SpeedUnit = null;
        }

        if ((values.Text("--speed-unit") ?? values.Text("--cost-unit")) is { } unit)
            draft.SpeedUnit = SpeedUnit.Parse(unit);

        var sampling = values.Text("--sampling");
        var heights = values.Text("--heights");
        if (draft.Raster is { } raster)
            draft.Raster = raster with
            {
                Sampling = sampling is null ? raster.Sampling : Json.Choice<Sampling>(sampling),
                Heights = heights is null ? raster.Heights : Unit.FromText(heights),
            };
        else if (sampling is not null || heights is not null)
            throw new InputException("--sampling and --heights are for a raster, and the problem has none");
    }
}
