using System.Text.Json;
using System.Text.RegularExpressions;
using Agopec.Formats.Text;
using static Agopec.Formats.Problems.ValueKinds;

namespace Agopec.Formats.Problems;

/// <summary>The keys of a problem that say how far apart points stand, in which direction, and on what grid.</summary>
internal static partial class RowKeys
{
    public static ProblemKey Spacing { get; } =
        ProblemKey.Simple(
            "spacing",
            new ValueKind<Quantity[]>(
                "length[xlength]",
                $$"""{ "oneOf": [{{Defined("amount")}}, { "type": "array", "items": {{Defined("amount")}}, "minItems": 2, "maxItems": 2 }] }""",
                ReadSpacings,
                ParseSpacings
            ),
            (draft, spacings) => (draft.Spacing, draft.SpacingAcross) = (spacings[0], spacings.ElementAtOrDefault(1)),
            "Place as many points this far apart as fit. 1200x600m is the spacing along a bearing, and across it"
        ) with
        {
            IsQuestion = true,
            Write = WriteSpacings,
        };

    public static ProblemKey Bearing { get; } =
        ProblemKey.Simple(
            "bearing",
            new ValueKind<double>(
                "degrees",
                """{ "type": "number", "minimum": -360, "maximum": 360 }""",
                bearing => ParseBearing(bearing.ToString()),
                ParseBearing
            ),
            (draft, bearing) => draft.Bearing = bearing,
            "The direction of the first spacing or of the rows, in degrees clockwise from north [default for rows: the best]"
        ) with
        {
            Write = (writer, key, problem) => writer.Number(key, problem.Bearing),
        };

    public static ProblemKey Rows { get; } =
        ProblemKey.Simple(
            "rows",
            Choice<RowPattern>(),
            (draft, pattern) => draft.Rows = pattern,
            "Put all centres on one grid of straight rows"
        ) with
        {
            Write = (writer, key, problem) => writer.Text(key, problem.Rows is { } pattern ? Json.Name(pattern) : null),
        };

    [GeneratedRegex("[xX×*]")]
    private static partial Regex Times { get; }

    private static double ParseBearing(string text) => Numbers.ParseAlone(text.Trim().TrimEnd('°'));

    private static Quantity[] ReadSpacings(JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Array => Paired(element.Items(Quantity.Read)),
            JsonValueKind.String => ParseSpacings(element.Word()),
            _ => [Quantity.Read(element)],
        };

    private static Quantity[] ParseSpacings(string text) => Paired(Array.ConvertAll(Times.Split(text), Quantity.Parse));

    /// <summary>A unit after the second spacing is for both.</summary>
    private static Quantity[] Paired(Quantity[] spacings) =>
        spacings switch
        {
            [_] => spacings,
            [var along, var across] =>
            [
                along with
                {
                    Unit = along.Unit ?? across.Unit,
                },
                across with
                {
                    Unit = across.Unit ?? along.Unit,
                },
            ],
            _ => throw new InputException(
                "expected one spacing, or one along the bearing and one across it, such as 1200x600m"
            ),
        };

    private static void WriteSpacings(ProblemWriter writer, string key, Problem problem)
    {
        if (problem.SpacingAcross is { } across)
            writer.Output.WriteRow(key, [Invariant($"{problem.Spacing},{across}")]);
        else
            writer.Number(key, problem.Spacing);
    }
}
