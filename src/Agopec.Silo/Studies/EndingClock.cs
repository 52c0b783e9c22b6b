using Agopec.Silo.Storage;

namespace Agopec.Silo.Studies;

/// <summary>
/// How long a study that is ending waits for its last runs: first while they verify what they have, and then while they
/// save their state.
/// </summary>
internal sealed class EndingClock(TimeProvider clock)
{
    /// <summary>The longest wait in all.</summary>
    private static readonly TimeSpan LongestEnding = TimeSpan.FromSeconds(60);

    /// <summary>The share of a time limit that runs get beyond it, to verify what they have.</summary>
    private const double OvertimeShare = 0.1;

    /// <summary>The seconds that they get besides that share.</summary>
    private const double OvertimeSeconds = 0.2;

    /// <summary>How long the runs of a cancelled study get to verify what they have.</summary>
    private static readonly TimeSpan CancelOvertime = TimeSpan.FromSeconds(0.7);

    /// <summary>How long a study then waits for them to save their state.</summary>
    private static readonly TimeSpan Saving = TimeSpan.FromSeconds(0.7);

    private long endingSince = clock.GetTimestamp();
    private long? overdueSince;

    /// <summary>Whether the runs have had all the time that they get to verify what they have.</summary>
    public bool IsOverdue => overdueSince is not null;

    /// <summary>Whether the study should end now, even if some of its runs are still out.</summary>
    public bool HasWaitedEnough =>
        (overdueSince is { } due && clock.GetElapsedTime(due) > Saving)
        || clock.GetElapsedTime(endingSince) > LongestEnding;

    public void Start() => endingSince = clock.GetTimestamp();

    /// <summary>Notes where a study stands, after it has run for this many seconds.</summary>
    public void Update(StudyHead head, double seconds)
    {
        var isOverdue =
            head.Ending == StudyState.Cancelled
                ? clock.GetElapsedTime(endingSince) > CancelOvertime
                : head.Ending is not null && seconds > head.Limits.Seconds * (1 + OvertimeShare) + OvertimeSeconds;
        overdueSince = isOverdue ? overdueSince ?? clock.GetTimestamp() : null;
    }
}
