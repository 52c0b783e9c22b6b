using System.Text.Json;
using Agopec.Core.Questions;
using Agopec.Formats.Problems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Results;

/// <summary>
/// The result file. Keys that it does not know are passed over, so that later versions of the format can add some.
/// </summary>
internal static class ResultJson
{
    /// <summary>
    /// The newest version of the result file that can be read. Each has the oldest that knows its problem.
    /// </summary>
    public const int Format = 3;

    /// <summary>What a result is called in its command if it is not written to a file of its own.</summary>
    public const string DefaultName = "result.json";

    /// <summary>The keys under which a result may have what was measured.</summary>
    private static readonly string[] MeasuredKeys = ["size", "scale", "radius", "reached"];

    /// <param name="result">The result.</param>
    /// <param name="fileName">The name under which its command refers to it.</param>
    public static string Write(Result result, string fileName = DefaultName) =>
        Json.Write(indented: true, write: writer =>
        {
            var packing = result.Packing;
            writer.WriteStartObject();
            writer.WriteNumber("format", result.Problem.Format);
            writer.WriteNumber("n", packing.Centers.Count);
            writer.WriteNumber(result.Question.Measured.Name, packing.Measured.Value);
            WriteDemand(writer, result);
            WriteRowsAndParcels(writer, result);
            if (packing.Spacing is { } spacing)
                writer.WriteNumber("spacing", spacing);
            if (packing.Farthest is { } farthest)
                writer.WriteRow("farthest", [Invariant($"{farthest.X},{farthest.Y}")]);
            if (packing.Excursion is { } outside)
                writer.WriteRow("pathLeavesAt", [Invariant($"{outside.X},{outside.Y}")]);
            if (result.Problem.DistanceUnit is { } unit)
                writer.WriteString("unit", unit);
            writer.WriteNumber("accuracy", packing.Accuracy);
            writer.WriteNumber("density", packing.Density);
            writer.WriteNumber("barrierDensity", packing.BarrierDensity);
            if (result.Bound is { } bound)
                writer.WriteNumber(result.Question.Optimised.BoundName, bound);
            (string Key, long? Value)[] optional = [("seed", result.Seed), ("run", result.Run)];
            foreach (var (key, value) in optional.Where(each => each.Value is not null))
                writer.WriteNumber(key, value!.Value);
            writer.WriteString("method", result.Method is { } method ? Json.Name(method) : null);
            writer.WriteString("version", result.Version);
            if (result.Standing is { } standing)
                writer.WriteString("standing", Json.Name(standing));

            if (result.Recipe is { } recipe)
                writer.WriteString("command", $"agopec solve {ForShell(fileName)} {recipe}");
            ProblemWriter.WriteRadii(writer, "radii", result.Problem.Ask.Radii);
            ProblemWriter.WriteNames(writer, "names", result.Names);
            writer.WriteRow("centers", packing.Centers.Select(centre => "\n    " + Json.Pair(centre)));
            writer.WriteRow("contacts", packing.Contacts.Select(contact => $"[{contact.First},{contact.Second}]"));
            writer.WriteRow("boundaryContacts", packing.BoundaryContacts.Select(circle => $"{circle}"));
            writer.WriteRow("rattlers", packing.Rattlers.Select(circle => $"{circle}"));
            writer.WritePropertyName("problem");
            ProblemWriter.Write(writer, result.Problem);
            writer.WriteEndObject();
        }) + "\n";

    /// <summary>The result as the file claims it; nothing is measured here.</summary>
    public static Result Read(JsonElement root)
    {
        var fields = new Fields(root);
        fields.RequireFormat(Format);
        if (!fields.Has("centers"))
            throw new InputException("this is not a result file: it has no \"centers\"");
        var centres = fields.Get("centers", list => list.Items(Json.Position));
        var count = fields.Get("n", Json.Whole, centres.Length);
        if (count != centres.Length)
            throw new InputException($"n is {count}, but {Counted.ThereAre(centres.Length, "centre")}", "n");
        var problem = fields.Get("problem", ProblemReader.SelfContained);
        var ask = problem.Ask;
        var question = Question.Of(ask);
        if (!fields.Get("radii", list => list.Items(Json.Number).SequenceEqual(ask.Radii), true))
            throw new InputException("these are not the radii of the problem", "radii");

        InputException.Within("centers", () => question.RequireStart(centres.Length));
        if (
            problem.Demand is { Total: var total }
            && Math.Abs(fields.Get("demand", Json.Number, total) / total - 1) > 1e-9
        )
            throw new InputException("this is not the total of the problem's demand", "demand");
        var measured = fields.Get(question.Measured.Name, Json.Number);
        var packing = new Packing
        {
            Centers = centres,

            Farthest = fields.Get<Point?>("farthest", place => place.Position(), null),
            Excursion = fields.Get<Point?>("pathLeavesAt", place => place.Position(), null),
            Bearing = fields.Get<double?>("bearing", bearing => bearing.Number(), null),
            ReachedBefore = fields.Get<double?>("reachedBefore", amount => amount.Number(), null),
            Unreachable = fields.Get<double?>("unreachable", amount => amount.Number(), null),
            Gains = fields.Get("gains", list => list.Items(Json.Number), []),
            Accuracy = fields.Get("accuracy", Json.Number, 0),
            Density = fields.Get("density", Json.Number, 0),
            BarrierDensity = fields.Get("barrierDensity", Json.Number, 0),
            Contacts = fields.Get(
                "contacts",
                list => list.Items(pair => ((int)pair.Position().X, (int)pair.Position().Y)),
                []
            ),
            BoundaryContacts = fields.Get("boundaryContacts", Circles, []),
            Rattlers = fields.Get("rattlers", Circles, []),
        };
        var spacing = fields.Get<double?>("spacing", value => value.Number(), null);
        var result = new Result(problem, question.Restored(ask, packing, measured) with { Spacing = spacing })
        {
            Method = fields.Get<Method?>("method", method => method.Choice<Method>(), null),
            Standing = fields.Get<Standing?>("standing", standing => standing.Choice<Standing>(), null),
            Recipe =
                fields.Get("command", Json.Word, "") is var command
                && command.LastIndexOf("--seed ", StringComparison.Ordinal) is >= 0 and var options
                    ? command[options..]
                    : null,
            Seed = fields.Get<long?>("seed", seed => seed.Whole(), null),
            Run = fields.Get<long?>("run", run => run.Whole(), null),
            Version = fields.Get<string?>("version", Json.Word, null),
            Bound = fields.Get<double?>(question.Optimised.BoundName, bound => bound.Number(), null),
        };

        if (
            fields.Has("counts")
            && result.Counts is { } counts
            && !fields.Get("counts", stated =>
                counts.All(each =>
                    stated.ValueKind == JsonValueKind.Object
                    && stated.TryGetProperty(each.Key, out var given)
                    && given.Whole() == each.Value
                )
            )
        )
            throw new InputException("these are not the counts of the centres", "counts");

        // A centre that stands at no site has no name, and it is for the verifier to refuse it.
        var own = result.Names;
        var stated = fields.Get<IReadOnlyList<string>>("names", list => list.Items(Json.Word), own);
        var agree =
            stated.Count == own.Count
            && stated
                .Zip(own)
                .All(name => name.First == name.Second || (name.Second == "" && problem.SiteNames.Count > 0));
        return agree ? result : throw new InputException("these are not the names of the problem", "names");
    }

    /// <summary>The digits of a result that <see cref="Read"/> has accepted.</summary>
    public static Outlines.WrittenDigits Digits(JsonElement root)
    {
        var fields = new Fields(root);
        var centres = fields.Get("centers", list => list.Items(pair => pair.Items(Plain)));
        return new(
            Array.ConvertAll(centres, pair => pair[0]),
            Array.ConvertAll(centres, pair => pair[1]),
            [fields.Get(MeasuredKeys.First(fields.Has), Plain)],
            fields.Get<string?>("spacing", Plain, null),
            fields.Get("problem", problem => problem.GetRawText())
        );

        static string Plain(JsonElement number) => Numbers.Plain(number.ToString());
    }

    private static void WriteRowsAndParcels(Utf8JsonWriter writer, Result result)
    {
        if (result.Packing.Bearing is { } bearing)
            writer.WriteNumber("bearing", bearing);
        if (result.Rows is [_, ..] rows)
        {
            writer.WriteRow("row", rows.Select(each => $"{each.Row}"));
            writer.WriteRow("place", rows.Select(each => $"{each.Place}"));
        }

        ProblemWriter.WriteNames(writer, "parcel", result.ParcelNames);
        if (result.Counts is not { } counts)
            return;
        writer.WriteStartObject("counts");
        foreach (var (name, count) in counts)
            writer.WriteNumber(name, count);
        writer.WriteEndObject();
    }

    private static string ForShell(string fileName)
    {
        var path = fileName.StartsWith('-') ? $"./{fileName}" : fileName;
        return path.All(letter => char.IsLetterOrDigit(letter) || "._-=/".Contains(letter, StringComparison.Ordinal))
            ? path
            : $"'{path.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }

    private static void WriteDemand(Utf8JsonWriter writer, Result result)
    {
        if (result.Problem.Demand is not { } demand)
            return;
        writer.WriteNumber("demand", demand.Total);
        writer.WriteNumber("reachedBefore", result.Packing.ReachedBefore ?? 0);
        writer.WriteNumber("unreachable", result.Packing.Unreachable ?? 0);
        writer.WriteNumber("within", result.Packing.Radius);
        writer.WriteRow("gains", result.Packing.Gains.Select(gain => Invariant($"{gain}")));
    }

    private static int[] Circles(JsonElement list) => list.Items(circle => (int)circle.Whole());
}
