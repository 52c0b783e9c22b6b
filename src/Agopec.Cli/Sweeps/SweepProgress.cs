using Agopec.Contracts;
using Agopec.Web;

namespace Agopec.Cli.Sweeps;

/// <summary>Prints what has changed in a sweep: lines on standard error, or lines of JSON on standard output.</summary>
/// <param name="first">The status to compare the next with.</param>
/// <param name="json">Whether to print JSON, which also tells of the rows that have a radius at first.</param>
internal sealed class SweepProgress(SweepStatus first, bool json)
{
    private Dictionary<int, SweepRow> shown = json ? [] : first.Rows.ToDictionary(row => row.Count);
    private string? note;

    public void Show(SweepStatus status)
    {
        if (status.Note is not null && status.Note != note && status.State == StudyState.Running)
            Messages.Note(status.Note);
        note = status.Note;

        var pastOwnRuns = shown.Values.Count(row => row.Stage > RowStage.OwnRuns);
        foreach (var row in status.Rows.Reverse().Where(row => row.Stage > RowStage.OwnRuns))
        {
            var before = shown.GetValueOrDefault(row.Count);
            var isNew = before?.Stage is null or RowStage.OwnRuns;
            if (!isNew && row.Radius == before!.Radius)
                continue;

            var radius =
                $"n = {row.Count}: radius {(row.Radius is { } value ? status.Question.Measured.Safely(value) : "")}";
            var seeded = row.SeededBy is { } from ? $", seeded by n = {string.Join(", ", from)}" : "";
            if (json)
                Console.WriteLine(
                    Views.ToJson(
                        new
                        {
                            N = row.Count,
                            row.Radius,
                            row.Study,
                        }
                    )
                );
            else if (isNew)
                Messages.Note($"[{++pastOwnRuns}/{status.Rows.Count}] {radius}{seeded}");
            else if (row.SeededBy is not null)
                Messages.Note(radius + seeded);
        }
        shown = status.Rows.ToDictionary(row => row.Count);
    }
}
