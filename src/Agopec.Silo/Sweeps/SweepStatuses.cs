using Agopec.Silo.Storage;

namespace Agopec.Silo.Sweeps;

/// <summary>What clients are shown of a sweep.</summary>
internal static class SweepStatuses
{
    public const string OfVersion2 =
        "version 2 began this sweep, and stored only the counts that it came to; give its command again to add any others";

    public static SweepStatus Of(SweepHead head, string? note) =>
        new()
        {
            Name = head.Name,
            State = head.State,
            Version = head.Version,
            Goal = head.Goal,
            Note = note ?? StopNote(head),
            AllRows = Array.ConvertAll(head.Rows, row => new SweepRow
            {
                Count = row.Count,
                Study = SweepName.Row(head.Name, row.Count),
                Radius = row.Radius,
                Stage = row.Stage,
                SeededBy = row.SeededBy,
            }),
        };

    private static string? StopNote(SweepHead head)
    {
        var stopped = Array.FindAll(head.Rows, row => row.Stop is not null);
        if (stopped is not [var first, ..])
            return null;
        var others = stopped.Length > 1 ? $" (and {stopped.Length - 1} more)" : "";
        return $"n = {first.Count}{others} has stopped: {first.Stop!.Cause}. Rows that build on it wait until the sweep is resumed";
    }
}
