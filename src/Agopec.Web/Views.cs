using System.Text.Json;
using System.Text.Json.Serialization;
using Agopec.Core.Problems;
using Agopec.Core.Questions;
using Agopec.Formats.Pictures;

namespace Agopec.Web;

// The JSON that scripts see, from the HTTP API and from the commands' --json alike. Keys may be added, never renamed or
// removed.

/// <summary>
/// Has what the verifier measured under its own name: a radius, a size, a scale or the demand reached.
/// </summary>
internal abstract record MeasuredView
{
    /// <summary>The order of a key that stands before the measured value. Other keys stand after it.</summary>
    public const int Leading = -2;

    private const int AfterLeading = -1;

    [JsonPropertyOrder(AfterLeading)]
    public double? Radius => Named("radius");

    [JsonPropertyOrder(AfterLeading), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Size => Named("size");

    [JsonPropertyOrder(AfterLeading), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Scale => Named("scale");

    [JsonPropertyOrder(AfterLeading), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Reached => Named("reached");

    protected (string Name, double? Value) Measured { get; init; }

    private double? Named(string name) => Measured.Name == name ? Measured.Value : null;
}

internal sealed record StudyView(
    [property: JsonPropertyOrder(MeasuredView.Leading)] string Name,
    [property: JsonPropertyOrder(MeasuredView.Leading)] StudyState State,
    [property: JsonPropertyOrder(MeasuredView.Leading)] long RunsFinished,
    [property: JsonPropertyOrder(MeasuredView.Leading)] int RunsActive,
    int N,
    int? UpperBound,
    long BestHits,
    double Seconds,
    long? RunLimit,
    double? TimeLimit,
    double? Target,
    Method Method,
    long Seed,
    DateTimeOffset Created,
    string? Note,
    int RunsFailed,
    double? ImprovedAt,
    double? ImprovedBy,
    long? ImprovedByRun,
    IReadOnlyList<SiloWork> Silos,
    string Figure,
    bool SeeksLeast,
    bool Independent,
    bool Cover,
    int? LowerBound,
    Standing? Standing,
    double? ReachedBound,
    int? Width,
    bool WaitsForParents,
    string Asks
) : MeasuredView
{
    public static StudyView Of(StudyStatus s) =>
        new(
            s.Name,
            s.State,
            s.RunsFinished,
            s.RunsActive,
            s.Count,
            s.UpperBound,
            s.BestHits,
            s.Elapsed.TotalSeconds,
            s.RunLimit,
            s.TimeLimit?.TotalSeconds,
            s.Target,
            s.Method,
            s.Seed,
            s.Created,
            s.Note,
            s.RunsFailed,
            s.ImprovedAt?.TotalSeconds,
            s.ImprovedBy,
            s.ImprovedByRun,
            s.Silos,
            s.Question.Optimised.Name,
            s.Question.Optimised.SeeksLeast,
            s.Independent,
            s.Goal == Goal.Cover,
            s.LowerBound,
            s.Standing,
            s.ReachedBound,
            s.Width,
            s.WaitsForParents,
            s.Question.Title
        )
        {
            Measured = (s.Question.Measured.Name, s.Radius),
        };
}

internal sealed record IncumbentView(int N, long? Run, long Version, IEnumerable<double[]>? Centers) : MeasuredView
{
    public static IncumbentView Of(Incumbent best, Question question, bool centres = true) =>
        new(best.Centres.Length / 2, best.Run, best.Version, centres ? best.Centres.Chunk(2) : null)
        {
            Measured = (question.Measured.Name, best.Measured),
        };
}

internal sealed record RunView(
    [property: JsonPropertyOrder(MeasuredView.Leading)] long Index,
    int N,
    string Silo,
    double Seconds,
    int SolverVersion,
    string? Error,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? EndedAt,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Kind,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<long>? Parents
) : MeasuredView
{
    public static RunView Of(RunRecord run, string measuredName) =>
        new(
            run.Index,
            run.Count,
            run.Silo,
            run.Seconds,
            run.SolverVersion,
            run.Error,
            run.EndedAt,
            run.Kind,
            run.Kind is null ? null : run.Parents
        )
        {
            Measured = (measuredName, run.Radius),
        };
}

/// <summary>A gain of a study, with the answer after it.</summary>
internal sealed record GainView(
    [property: JsonPropertyOrder(MeasuredView.Leading)] double Seconds,
    [property: JsonPropertyOrder(MeasuredView.Leading)] long? Run,
    int N
) : MeasuredView
{
    public static GainView Of(Improvement gain, string measuredName) =>
        new(gain.Seconds, gain.Run, gain.Count) { Measured = (measuredName, gain.Measured) };
}

/// <summary>
/// The best figure against time, the figures of recent runs, and the very latest runs. Only true answers have a figure.
/// </summary>
internal sealed record StatisticsView(
    IReadOnlyList<StepView> History,
    IReadOnlyList<double> Recent,
    IReadOnlyList<RunView> Runs
);

/// <summary>An improvement, with the study's figure after it.</summary>
internal sealed record StepView(double Seconds, double Radius, int Count, double Best);

/// <summary>
/// The body of POST /api/studies. Time is in seconds, or text such as "10m". The keys of a problem that say what is
/// asked, such as n, replace the problem's own question. Counts are for a sweep.
/// </summary>
internal sealed record StudyRequest(
    JsonElement Problem,
    string? Name,
    int? N,
    double? Radius,
    long? Runs,
    string? Time,
    double? Target,
    long? Seed,
    Method? Method,
    JsonElement? Spacing,
    bool? Independent,
    string? Counts,
    double? Diameter,
    double[]? Radii,
    double[]? Diameters,
    string? Share,
    int? Width
);

/// <summary>
/// An uploaded file or layer, what it holds (areas, lines, points, table, raster, problem or unreadable), and why not.
/// </summary>
internal sealed record UploadView(string Name, string Kind, string? Error = null)
{
    /// <summary>About how large its areas are: in m² if they are on the earth.</summary>
    public double Area { get; init; }

    /// <summary>Whether it is a Shapefile that came with no .prj.</summary>
    public bool LacksPrj { get; init; }

    /// <summary>The headings of a table, from which its columns can be chosen; else none.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];
}

/// <summary>A sweep in brief: all its counts, and how many of them it has finished.</summary>
internal sealed record SweepSummaryView(
    string Name,
    StudyState State,
    IReadOnlyList<int> Counts,
    int RowsFinished,
    string? Note,
    int RowsSearched,
    string Asks
)
{
    public static SweepSummaryView Of(SweepStatus sweep) =>
        new(
            sweep.Name,
            sweep.State,
            [.. sweep.Rows.Select(row => row.Count)],
            sweep.Rows.Count(row => row.IsFinished),
            sweep.Note,
            sweep.Rows.Count(row => row.Stage > RowStage.OwnRuns),
            sweep.Question.Title
        );
}

/// <summary>A sweep with its table, which has a row for each count that it has come to.</summary>
internal sealed record SweepView(
    string Name,
    StudyState State,
    bool Running,
    string? Note,
    IReadOnlyList<int> Counts,
    int RowsFinished,
    long RunsFinished,
    double Seconds,
    IReadOnlyList<SiloWork> Silos,
    IReadOnlyList<SweepRowView> Rows,
    int RowsSearched
)
{
    public static async Task<SweepView> Of(SweepStatus sweep, AgopecClient client, CancellationToken cancel)
    {
        var summary = SweepSummaryView.Of(sweep);
        var studies = (await client.GetRowStudiesAsync(sweep.Rows, cancel)).OfType<StudyStatus>().ToList();
        var silos = studies
            .SelectMany(study => study.Silos)
            .GroupBy(
                silo => silo.Name,
                (name, work) =>
                    new SiloWork
                    {
                        Name = name,
                        Runs = work.Sum(each => each.Runs),
                        Seconds = work.Sum(each => each.Seconds),
                        Active = [.. work.SelectMany(each => each.ActiveRuns)],
                    }
            );
        return new(
            sweep.Name,
            sweep.State,
            sweep.State == StudyState.Running,
            sweep.Note,
            summary.Counts,
            summary.RowsFinished,
            studies.Sum(study => study.RunsFinished + study.Seeded.Runs),
            studies.Sum(study => study.Elapsed.TotalSeconds + study.Seeded.Seconds),
            [.. silos.OrderBy(silo => silo.Name, StringComparer.Ordinal)],
            studies.ConvertAll(study => new SweepRowView(StudyView.Of(study), study.Density)),
            summary.RowsSearched
        );
    }
}

internal sealed record SweepRowView(StudyView Study, double? Density);

/// <summary>A study's question and its incumbent in words, and the formats that it can be written in.</summary>
internal sealed record AnswerView(
    Answer? Answer,
    string? Coordinates,
    IReadOnlyList<string> Formats,
    string Question,
    string Use,
    IReadOnlyList<string> Warnings,
    string? Standing
);

/// <summary>The body of a request to resume a study or a sweep.</summary>
internal sealed record ResumeRequest(long? Runs, string? Time);

/// <summary>An uploaded file as a self-contained problem, with what was repaired or assumed, and its picture.</summary>
internal sealed record PreviewView(
    JsonElement Problem,
    IReadOnlyList<string> Warnings,
    Drawing Drawing,
    string? Coordinates,
    IReadOnlyList<string> Tables
);

internal static class Views
{
    public static JsonSerializerOptions Options { get; } = Configured(new(JsonSerializerDefaults.Web));

    public static JsonSerializerOptions Configured(JsonSerializerOptions options)
    {
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
        return options;
    }

    public static string ToJson<T>(T view) => JsonSerializer.Serialize(view, Options);
}
