using System.Text.Json;
using Agopec.Core.Problems;
using Agopec.Formats.Outlines;
using Agopec.Formats.Text;

namespace Agopec.Formats.Problems;

/// <summary>
/// The keys of a problem that hold the names and the other columns of its sites and its fixed centres.
/// </summary>
internal static class LabelKeys
{
    private const string TextsSchema = """{ "type": "array", "items": { "type": "string", "maxLength": 200 } }""";

    /// <summary>The most further columns that are kept.</summary>
    private const int MostColumns = 100;

    /// <summary>The columns that Agopec's own outputs have. Read back, they say nothing of a place.</summary>
    private static readonly string[] OwnKeys = ["index", "radius", "unit", "kind"];

    public static IEnumerable<ProblemKey> OfSites =>
        Keys(
            "site",
            "of the sites",
            draft => draft.Sites,
            (draft, part) => draft.Sites = part,
            problem => (problem.SiteNames, problem.SiteColumns)
        );

    public static IEnumerable<ProblemKey> OfFixed =>
        Keys(
            "fixed",
            "of the fixed centres",
            draft => draft.Fixed.LastOrDefault(),
            (draft, part) => draft.Fixed[^1] = part,
            problem => (problem.FixedNames, problem.FixedColumns)
        );

    /// <summary>The names and the further columns of the points of some files, one file after another.</summary>
    public static (string[] Names, LabelColumn[] Columns) Of(IEnumerable<Outline> files)
    {
        var rows = files
            .SelectMany(file =>
                file.Points.Select(
                    (_, point) => (file.NameKey, Row: file.PointRows.ElementAtOrDefault(point) ?? FeatureRow.Empty)
                )
            )
            .ToList();
        string[] names = [.. rows.Select(each => each.NameKey == "" ? "" : Labels.Tidy(each.Row[each.NameKey]))];
        var keys = rows.SelectMany(each => each.Row.Keys.Where(key => key != each.NameKey))
            .Distinct()
            .Except(OwnKeys)
            .Take(MostColumns);
        var columns = keys.Select(key => new LabelColumn(
            Labels.Tidy(key),
            rows.ConvertAll(each => key == each.NameKey ? "" : Labels.Tidy(each.Row[key]))
        ));
        return (
            names.Any(name => name != "") ? names : [],
            [
                .. columns
                    .Where(column => column.Key != "" && column.Values.Any(value => value != ""))
                    .DistinctBy(column => column.Key),
            ]
        );
    }

    private static ProblemKey[] Keys(
        string stem,
        string whose,
        Func<ProblemDraft, Part?> get,
        Action<ProblemDraft, Part> set,
        Func<Problem, (IReadOnlyList<string> Names, IReadOnlyList<LabelColumn> Columns)> stored
    )
    {
        // No table has this key, since a line break in a heading is read as a space.
        const string nameKey = "\n";
        return
        [
            new($"{stem}Names", $"A name for each {whose}", TextsSchema, (_, draft, names) =>
                Add(draft, nameKey, names)
            )
            {
                Write = (writer, key, problem) => ProblemWriter.WriteNames(writer.Output, key, stored(problem).Names),
            },
            new(
                $"{stem}Columns",
                $"More columns for the outputs, with a text for each {whose}",
                $$"""{ "type": "object", "additionalProperties": {{TextsSchema}} }""",
                AddColumns
            )
            {
                Write = (writer, key, problem) => writer.Columns(key, stored(problem).Columns),
            },
        ];

        void AddColumns(ProblemReader reader, ProblemDraft draft, JsonElement columns)
        {
            foreach (
                var column in columns.ValueKind == JsonValueKind.Object
                    ? columns.EnumerateObject()
                    : throw columns.Unexpected("an object in { }")
            )
                Add(draft, column.Name, column.Value);
        }

        void Add(ProblemDraft draft, string key, JsonElement list)
        {
            var texts = list.Items(Json.Word);
            if (get(draft) is not { Outline: var outline } part || outline.Points.Count != texts.Length)
                throw new InputException(
                    $"{Counted.ThereAre(texts.Length, "value")} for {Counted.Of(get(draft)?.Outline.Points.Count ?? 0, "point")}"
                );

            var rows = texts.Select(
                (text, point) =>
                    outline.PointRows.ElementAtOrDefault(point) is { } row
                        ? new FeatureRow([.. row.Keys, key], [.. row.Values, text])
                        : new([key], [text])
            );
            set(
                draft,
                part with
                {
                    Outline = outline with { PointRows = [.. rows], NameKey = key == nameKey ? key : outline.NameKey },
                }
            );
        }
    }
}
