using System.Text.Json;
using Agopec.Formats.Rasters;
using Agopec.Formats.Readers;
using Agopec.Formats.Text;
using static Agopec.Formats.Problems.ValueKinds;

namespace Agopec.Formats.Problems;

/// <summary>The keys of a problem that asks to reach demand.</summary>
internal static class DemandKeys
{
    /// <summary>Up to this many places are written as a list that people can read, and more are packed.</summary>
    private const int MostListed = 1000;

    public static ProblemKey Demand { get; } =
        new(
            "demand",
            "What is to be reached, such as people: a raster of counts, or points or areas with weights",
            Defined("demand"),
            Read
        )
        {
            Write = Write,
            Options =
            [
                new(
                    "--demand",
                    "file",
                    "Reach the most of this: a raster of counts, such as people, or points or areas"
                ),
                new(
                    "--weight",
                    "column",
                    "The column of those points or areas that holds their weights [default: each weighs 1]"
                ),
            ],
            Apply = Apply,
        };

    public static ProblemKey Within { get; } =
        ProblemKey.Simple(
            "within",
            Amount,
            (draft, limit) => draft.Within = limit,
            "Demand counts as reached within this distance or time, such as 5km or 60min"
        ) with
        {
            Write = (writer, key, problem) => writer.Number(key, problem.Within),
        };

    public static ProblemKey Share { get; } =
        ProblemKey.Simple(
            "share",
            new ValueKind<double>(
                "percent",
                """{ "type": ["number", "string"], "examples": [0.95, "95%"] }""",
                share => ParseShare(share.ToString()),
                ParseShare
            ),
            (draft, share) => draft.Share = share,
            "Place the fewest centres that reach this share of the demand, such as 95%"
        ) with
        {
            IsQuestion = true,
            Write = (writer, key, problem) => writer.Number(key, problem.Share),
        };

    private static double ParseShare(string text) =>
        text.Trim() is [.. var percent, '%'] ? Numbers.ParseAlone(percent) / 100 : Numbers.ParseAlone(text);

    private static void Read(ProblemReader reader, ProblemDraft draft, JsonElement element)
    {
        if (element.ValueKind == JsonValueKind.Array)
        {
            var rows = element.Items(row =>
                row.Items(Json.Number) is { Length: 2 or 3 } numbers ? numbers : throw row.Unexpected("[x, y, weight]")
            );
            draft.Demand = Listed(
                [.. rows.Select(row => new Point(row[0], row[1]))],
                Array.ConvertAll(rows, row => row is [_, _, var weight] ? weight : 1)
            );
        }
        else if (new Fields(element).Has("values"))
        {
            var packed = new Fields(element, "count", "values");
            var count = packed.Get("count", Json.Whole);
            Limits.Require(count, Limits.DemandPlaces, "places of demand");
            var places = (int)Math.Max(0, count);
            var values = packed.Get("values", text => RasterFile.Unpack(text.Word(), 3 * places));
            draft.Demand = Listed(
                [.. Enumerable.Range(0, places).Select(item => new Point(values[item], values[places + item]))],
                values[(2 * places)..]
            );
        }
        else
        {
            var fields = new Fields(element, "file", "layer", "columns", "weight");
            draft.Demand = new(
                new("demand", reader.OpenTable(fields, OutlineFile.Read)),
                fields.Get<string?>("weight", Json.Word, null)
            );
        }

        static DemandDraft Listed(List<Point> places, double[] weights) =>
            new(new("demand", new() { Points = places })) { Weights = weights };
    }

    private static void Apply(OptionValues values, ProblemDraft draft)
    {
        if (values.Text("--demand") is { } path)
            draft.Demand = new(values.Part(path));
        if (values.Text("--weight") is { } column)
            draft.Demand = (
                draft.Demand
                ?? throw new InputException("there is no demand to weigh; name it with --demand", "--weight")
            ) with
            {
                WeightColumn = column,
            };
    }

    private static void Write(ProblemWriter writer, string key, Problem problem)
    {
        if (problem.Demand is not { } demand)
            return;
        if (demand.Places.Length <= MostListed)
        {
            writer.Output.WriteRow(
                key,
                demand.Places.Zip(demand.Weights, (place, weight) => Invariant($"[{place.X},{place.Y},{weight}]"))
            );
            return;
        }

        writer.Output.WriteStartObject(key);
        writer.Number("count", demand.Places.Length);
        writer.Packed("values", demand.Columns);
        writer.Output.WriteEndObject();
    }
}
