using System.Text.Json;
using System.Text.RegularExpressions;
using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Formats.Outlines;
using Agopec.Formats.Readers;
using Agopec.Formats.Text;
using NetTopologySuite.Geometries;

namespace Agopec.Formats.Problems;

/// <summary>The keys of a problem that name the parcels of its land, and leave small ones out.</summary>
internal static partial class ParcelKeys
{
    /// <summary>
    /// A piece that is left out is covered with this share of the land's size to spare, so that no sliver stays.
    /// </summary>
    private const double SpareShare = 1e-7;

    private static readonly ValueKind<string> Word = new("column", """{ "type": "string" }""", Json.Word, text => text);

    public static ProblemKey By { get; } =
        ProblemKey.Simple(
            "by",
            Word,
            (draft, column) => draft.By = column,
            "Count the centres in each feature of the container, which this column names"
        ) with
        {
            Write = (writer, key, problem) => writer.Text(key, problem.Parcels?.Key),
        };

    public static ProblemKey Parcels { get; } =
        new(
            "parcels",
            "For each name in the column of by, its land as well-known text. A container's file gives them by itself",
            """{ "type": "object", "additionalProperties": { "type": "string" } }""",
            Read
        )
        {
            Write = Write,
        };

    public static ProblemKey MinArea { get; } =
        ProblemKey.Simple(
            "minArea",
            new ValueKind<Area>("area", ValueKinds.Defined("amount"), area => Area.Parse(area.ToString()), Area.Parse),
            (draft, area) => draft.MinArea = area,
            "Leave out pieces of land that are smaller than this, such as 1ha or 500m2"
        );

    [GeneratedRegex(
        @"^(?<number>.*?[0-9.])\s*(?:(?<named>ha|hectares?|ac|acres?)|(?:sq ?)(?<length>\p{L}+)|(?<length>\p{L}+)\^?[2²])$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex AreaWithUnit { get; }

    /// <summary>The parcels of a container that is in the problem's system.</summary>
    public static NamedParcels? Of(ProblemDraft draft, Outline container, Action<string> warn)
    {
        if (draft.By is not { } column)
            return null;
        if (draft.Parcels is { } listed)
            return new(Labels.Tidy(column), listed);

        var key = FeatureRow.KeyNamed(container.PolygonRows, column, "by");
        var features = container
            .Polygons.Select(
                (rings, item) =>
                    (
                        Name: Labels.Tidy(container.PolygonRows.ElementAtOrDefault(item)?[key] ?? ""),
                        Land: Polygons.From(rings).Valid()
                    )
            )
            .ToList();
        if (features.Count(feature => feature.Name == "") is > 0 and var nameless)
            warn(
                $"by: {nameless} of the areas have no value for '{key}', and are counted together under an empty name"
            );
        return new(
            Labels.Tidy(key),
            [
                .. features
                    .GroupBy(
                        feature => feature.Name,
                        (name, same) => (name, Polygons.Union([.. same.Select(feature => feature.Land)]))
                    )
                    .Where(parcel => !parcel.Item2.IsEmpty),
            ]
        );
    }

    /// <summary>
    /// The problem with its pieces of land below an area as one more hole. Pieces are what the holes leave.
    /// </summary>
    public static Problem WithoutSmallPieces(Problem problem, Area least, Action<string> warn)
    {
        var chart = Chart.For(problem);
        var land = new Region(chart.ToPlane(problem.Container), [.. problem.Holes.Select(chart.ToPlane)]);
        var limit = least.In(problem.Unit);
        var small = land
            .Outline.Parts()
            .Where(piece => piece.Area / Math.Pow(chart.Scale(piece.Bounds().Centre), 2) < limit)
            .ToList();
        if (small.Count == land.Outline.NumGeometries)
            throw new InputException("every piece of the land is smaller than that");
        if (small.Count == 0)
            return problem;

        warn($"{small.Count} of the {land.Outline.NumGeometries} pieces of land are smaller, and are left out");
        var covered = Polygons
            .Union([.. small.Select(piece => Polygons.Factory.CreatePolygon(piece.Shell).Buffer(Spare(piece), 1))])
            .Less(Polygons.Collect(land.Outline.Parts().Except(small)));
        return problem with
        {
            Holes =
            [
                .. problem.Holes,
                new(covered.Map(ring => Array.ConvertAll(ring, chart.ToUnwrappedWorld)).Valid()),
            ],
        };

        // A round wall lies a little outside the polygon that stands for it.
        double Spare(Polygon piece) =>
            SpareShare * land.Bounds.Size
            + (land is { RoundContainer: null, RoundHoles: [] } ? 0 : piece.Bounds().Size / 100);
    }

    private static void Read(ProblemReader reader, ProblemDraft draft, JsonElement parcels) =>
        draft.Parcels =
            parcels.ValueKind == JsonValueKind.Object && parcels.GetPropertyCount() > 0
                ?
                [
                    .. parcels
                        .EnumerateObject()
                        .Select(parcel =>
                            (
                                Labels.Tidy(parcel.Name),
                                Polygons.Collect(WktOutline.Read(parcel.Value.Word()).Polygons.Select(Polygons.From))
                            )
                        )
                        .DistinctBy(parcel => parcel.Item1),
                ]
                : throw parcels.Unexpected("an object from names to well-known text");

    private static void Write(ProblemWriter writer, string key, Problem problem)
    {
        if (problem.Parcels is not { } parcels)
            return;
        writer.Output.WriteStartObject(key);
        foreach (var (name, land) in parcels.All)
            writer.Text(name, WktOutline.Write(land));
        writer.Output.WriteEndObject();
    }

    /// <summary>An area in square metres, or in the square of the problem's unit if none was given.</summary>
    internal sealed record Area(double Value, bool IsInSquareMetres)
    {
        private const double Hectare = 10_000;
        private const double Acre = 4046.8564224;

        public static Area Parse(string text)
        {
            if (AreaWithUnit.Match(text.Trim()) is not { Success: true, Groups: var parts })
                return new(Numbers.Parse(text) is >= 0 ? Numbers.ParseAlone(text) : throw Unknown(), false);
            var unit = parts["named"].Success
                ? (char.ToLowerInvariant(parts["named"].Value[0]) == 'h' ? Hectare : Acre)
                : Math.Pow((LengthUnit.Named(parts["length"].Value) ?? throw Unknown()).Metres, 2);
            return new(Numbers.ParseAlone(parts["number"].Value) * unit, true);

            InputException Unknown() =>
                new($"expected an area such as 1ha, 2acres or 500m2, but found '{InputFile.Excerpt(text)}'");
        }

        public double In(LengthUnit? own) =>
            IsInSquareMetres
                ? Value
                    / Math.Pow(
                        (
                            own
                            ?? throw new InputException(
                                "the area has a unit, but the unit of the region is not known; state it with --unit or \"unit\""
                            )
                        ).Metres,
                        2
                    )
                : Value;
    }
}
