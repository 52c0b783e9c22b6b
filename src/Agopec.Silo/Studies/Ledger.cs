using Agopec.Core.Runs;
using Agopec.Silo.Storage;

namespace Agopec.Silo.Studies;

/// <summary>
/// A study's bookkeeping, with no cluster and no storage in it: which runs are out, which are finished, which packing
/// is best, and when the study ends. Leases are not stored; after a restart the runs that are still alive renew theirs.
/// </summary>
internal sealed class Ledger
{
    public const int PageSize = 32;

    /// <summary>A run that has not been heard of for this long is given out again.</summary>
    public static readonly TimeSpan LeaseLife = TimeSpan.FromSeconds(4);

    private const int Attempts = 3;
    private const int HopelessFailures = 10;
    private const int HistoryLength = 200;
    private const int LastRuns = 64;
    private static readonly TimeSpan LongestEnding = TimeSpan.FromSeconds(60);

    /// <summary>Leases are looked over this often, not at every call.</summary>
    private static readonly TimeSpan Inspection = TimeSpan.FromMilliseconds(250);

    private readonly TimeProvider clock;
    private readonly SortedSet<long> waiting;
    private readonly Dictionary<long, long> leases = [];
    private readonly Dictionary<long, int> failures = [];
    private readonly List<StoredRun> tail;
    private StudyHead head;
    private long issued;
    private long accounted;
    private long inspected;
    private long endingSince;
    private long? heard;
    private double seconds;

    public Ledger(StudyHead head, BestSoFar? best, TimeProvider clock)
    {
        this.head = head;
        Best = best;
        this.clock = clock;
        waiting = [.. head.Open];
        tail = [.. head.Tail];
        issued = head.Issued;
        seconds = head.Seconds;
        accounted = inspected = endingSince = clock.GetTimestamp();
    }

    public BestSoFar? Best { get; private set; }

    public int Active => leases.Count;

    public bool IsRunning => head.State == StudyState.Running;

    public bool IsEnding => head.Ending is not null;

    /// <summary>When a silo last asked for work or renewed a lease.</summary>
    public TimeSpan Silence => heard is { } then ? clock.GetElapsedTime(then) : TimeSpan.MaxValue;

    private long Finished => head.Paged + tail.Count;

    /// <summary>All that must be stored.</summary>
    public StudyHead ToHead() =>
        head with
        {
            Issued = issued,
            Open = [.. waiting.Concat(leases.Keys)],
            Tail = [.. tail],
            Seconds = seconds,
        };

    /// <summary>
    /// The lowest run that is neither out nor finished; but of a study's last runs the longest, so that all threads end
    /// together. A study out of time still gives runs until it has a packing.
    /// </summary>
    public long? Lease()
    {
        Tick();
        if (!IsRunning || IsEnding)
            return null;
        var index = waiting.Count > 0 ? waiting.Min : issued;
        if (
            head is { Method: Method.Refined, Limits.Runs: { } runs }
            && index < runs
            && index >= runs - Math.Min(runs / 3, LastRuns)
        )
        {
            IssueThrough(runs - 1);
            index = waiting.Where(run => run < runs).MaxBy(Run.Effort);
        }

        return index >= head.Limits.Runs || Renew(index) == Order.Abandon ? null : index;
    }

    public Order Renew(long index)
    {
        Tick();
        if (!IsOpen(index))
            return Order.Abandon;
        waiting.Remove(index);
        heard = leases[index] = clock.GetTimestamp();
        return OrderFor(index);
    }

    public Order OrderFor(long index) =>
        !IsOpen(index) ? Order.Abandon
        : !IsRunning || IsEnding || seconds >= head.Limits.Seconds ? Order.Conclude
        : Order.Continue;

    public void Release(long index)
    {
        if (leases.Remove(index))
            waiting.Add(index);
        Tick();
    }

    /// <summary>Records a run, once.</summary>
    public void Finish(StoredRun run)
    {
        if (!IsOpen(run.Index))
            return;
        waiting.Remove(run.Index);
        leases.Remove(run.Index);
        failures.Remove(run.Index);
        tail.Add(run);
        if (run.Radius is { } radius)
        {
            var order = head.BestRun is { Radius: { } best } leader
                ? Score(run.Count, radius).CompareTo(Score(leader.Count, best))
                : 1;
            var same =
                run.Count == head.BestRun?.Count
                && (
                    head.WantedRadius is not null
                    || Math.Abs(radius - head.BestRun.Radius!.Value) <= 1e-9 * Math.Abs(radius)
                );
            head = head with
            {
                BestRun = order > 0 ? run : head.BestRun,
                BestHits =
                    same ? head.BestHits + 1
                    : order > 0 ? 1
                    : head.BestHits,
            };
        }

        Tick();
    }

    /// <summary>A run that throws is given out again a few times, and then recorded with its cause.</summary>
    public void Fail(long index, string silo, string cause)
    {
        if (!IsOpen(index))
            return;
        failures[index] = failures.GetValueOrDefault(index) + 1;
        if (failures[index] < Attempts)
        {
            Release(index);
            return;
        }

        head = head with { Failure = cause };
        Finish(new(index, null, 0, silo, 0, head.SolverVersion, cause));
    }

    /// <summary>
    /// Whether a packing would be the incumbent: a better score, or an equal one from an earlier run.
    /// </summary>
    public bool WouldLead(int count, double radius, long? run) =>
        Best?.Incumbent is not { } best
        || (Score(count, radius), -(run ?? long.MaxValue)).CompareTo(
            (Score(best.Centres.Length / 2, best.Radius), -(best.Run ?? long.MaxValue))
        ) > 0;

    /// <summary>Takes a packing that the verifier has measured, if it leads.</summary>
    public void Consider(Packing packing, long? run)
    {
        if (WouldLead(packing.Centers.Count, packing.Radius, run))
            Replace(packing, run);
    }

    /// <summary>Makes a packing that the verifier has measured the incumbent.</summary>
    public void Replace(Packing packing, long? run)
    {
        Tick();

        // The history is thinned as it grows, so that writing it costs the same for ever.
        var history = Best?.History ?? [];
        history = history.Length < HistoryLength ? history : [.. history.Where((_, k) => k % 2 == 0)];
        Best = new(
            Incumbent.Of(packing, (Best?.Incumbent.Version ?? 0) + 1, run),
            [.. history, new(seconds, packing.Radius, packing.Centers.Count)]
        );
        Tick();
    }

    public void Cancel()
    {
        End(StudyState.Cancelled);
        Tick();
    }

    /// <summary>
    /// Hands the study to another solver. The incumbent is replaced by what that one's verifier measures of it, even if
    /// that is less, and earlier runs' radii no longer set the bar.
    /// </summary>
    public void Adopt(int solverVersion, Packing? remeasured, int? upperBound)
    {
        head = head with { SolverVersion = solverVersion, UpperBound = upperBound, BestRun = null, BestHits = 0 };
        if (Best is not { Incumbent: var earlier } || remeasured is null)
            return;

        var incumbent = Incumbent.Of(remeasured, earlier.Version + 1, earlier.Run) with { FoundBy = earlier.FoundBy };
        Best = new(incumbent, [.. Best.History, new(seconds, remeasured.Radius, remeasured.Centers.Count)]);
    }

    public void Resume(StudyLimits limits)
    {
        head = head with
        {
            Limits = limits,

            State = StudyState.Running,
            Ending = null,
            Failure = null,
        };
        heard = null;
        accounted = clock.GetTimestamp();
        Tick();
    }

    /// <summary>Notes that the oldest runs of the tail are now stored in a page.</summary>
    public void Paged()
    {
        tail.RemoveRange(0, PageSize);
        head = head with { Paged = head.Paged + PageSize };
    }

    /// <summary>Counts the time, lets silent leases lapse, and ends the study if it is due.</summary>
    public void Tick()
    {
        var now = clock.GetTimestamp();
        if (IsRunning && heard is { } then)
        {
            var leaseLeft = LeaseLife - clock.GetElapsedTime(then, accounted);
            seconds += Math.Max(0, Math.Min(clock.GetElapsedTime(accounted, now).TotalSeconds, leaseLeft.TotalSeconds));
        }

        if (clock.GetElapsedTime(inspected, now) > Inspection)
        {
            inspected = now;
            foreach (
                var index in leases
                    .Where(lease => clock.GetElapsedTime(lease.Value, now) > LeaseLife)
                    .Select(lease => lease.Key)
                    .ToList()
            )
            {
                leases.Remove(index);
                waiting.Add(index);
            }
        }

        accounted = now;
        var onlyFailures = head.BestRun is null && head.Failure is not null;
        if (onlyFailures && Finished >= Math.Min(head.Limits.Runs ?? HopelessFailures, HopelessFailures))
            End(StudyState.Failed);
        else if (HasReachedALimit())
            End(StudyState.Completed);
        if (head.Ending is { } state && (leases.Count == 0 || clock.GetElapsedTime(endingSince, now) > LongestEnding))
            head = head with { State = state, Ending = null };
    }

    /// <summary>
    /// A count that meets its upper bound cannot be bettered. A study limited by runs still takes them all, to be
    /// repeatable.
    /// </summary>
    private bool IsProved(Incumbent best)
    {
        // Where nothing fits, a run is still awaited, for the largest size that would.
        if (head.UpperBound == 0)
            return head.Limits.Runs is null && Finished > 0;

        return head.Limits.Runs is null && Score(best.Centres.Length / 2, best.Radius).Fitted >= head.UpperBound;
    }

    private bool HasReachedALimit()
    {
        if (Finished >= head.Limits.Runs)
            return true;
        return Best?.Incumbent is { } best
            && (seconds >= head.Limits.Seconds || best.Radius >= head.Limits.Target || IsProved(best));
    }

    private void End(StudyState state)
    {
        if (IsRunning && !IsEnding)
        {
            head = head with { Ending = state };
            endingSince = clock.GetTimestamp();
        }
    }

    private (int Fitted, double Radius) Score(int count, double radius) =>
        Verified.Score(head.WantedRadius, count, radius);

    /// <summary>A run may report an index that this ledger, loaded after a fault, has not given out yet.</summary>
    private bool IsOpen(long index)
    {
        IssueThrough(index);
        return waiting.Contains(index) || leases.ContainsKey(index);
    }

    private void IssueThrough(long index)
    {
        for (; issued <= index; issued++)
            waiting.Add(issued);
    }
}
