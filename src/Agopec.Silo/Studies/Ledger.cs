using Agopec.Core.Questions;
using Agopec.Core.Runs;
using Agopec.Core.Search.Stages;
using Agopec.Silo.Storage;

namespace Agopec.Silo.Studies;

/// <summary>
/// A study's bookkeeping, with no cluster and no storage in it: which runs are out, which are finished, which packing
/// is best, and when the study ends. Leases are not stored; after a restart the runs that are still alive renew theirs.
/// </summary>
internal sealed class Ledger
{
    /// <summary>The runs in one stored page.</summary>
    public const int PageSize = 32;

    /// <summary>A run that has not been heard of for this long is given out again.</summary>
    public static readonly TimeSpan LeaseLife = TimeSpan.FromSeconds(4);

    /// <summary>A run is given up after this many failures.</summary>
    private const int Attempts = 3;

    /// <summary>A study fails once this many runs have failed and none has succeeded.</summary>
    private const int HopelessFailures = 10;

    /// <summary>A study fails once this many runs have failed in all.</summary>
    private const int MostFailures = 100;

    /// <summary>Leases are looked over this often, not at every call.</summary>
    private static readonly TimeSpan Inspection = TimeSpan.FromMilliseconds(250);

    private readonly TimeProvider clock;
    private readonly Question question;
    private readonly RunQueue queue;
    private readonly Elite? elite;
    private readonly SiloTallies silos;
    private readonly AbleSilos able;
    private readonly EndingClock ending;

    /// <summary>The centres of the members that are not stored yet.</summary>
    private readonly Dictionary<long, double[]> newLayouts = [];
    private readonly Dictionary<long, int> failures = [];
    private readonly List<StoredRun> tail;
    private StudyHead head;

    /// <summary>Every run below this is stored as finished.</summary>
    private long settled;
    private long accounted;
    private long inspected;
    private long? heard;

    /// <summary>When a thread was last turned away although runs were left.</summary>
    private long? turnedAway;
    private double seconds;

    public Ledger(StudyHead head, BestSoFar? best, TimeProvider clock)
    {
        this.head = head;
        Best = best;
        this.clock = clock;
        question = head.Question;
        queue = new(head);
        elite = head.Cooperation is { } rule ? new(rule, (head.Elite ?? []).Select(member => member.ToMember())) : null;
        silos = new(head.Silos ?? [], clock);
        able = new(clock);
        ending = new(clock);
        tail = [.. head.Tail];
        settled = queue.FirstOpen;
        seconds = head.Seconds;
        accounted = inspected = clock.GetTimestamp();
    }

    public BestSoFar? Best { get; private set; }

    public int Active => queue.Active;

    /// <summary>What each silo has done and is doing; null until one has called.</summary>
    public SiloTally[]? Silos => heard is null ? null : silos.ToStored();

    /// <summary>Whether runs are left that only wait for earlier ones.</summary>
    public bool HasRunsInWait => IsRunning && !IsEnding && queue.HasMore(head.Limits.Runs ?? long.MaxValue);

    /// <summary>Whether threads have lately found no run, because those that are left wait for their parents.</summary>
    public bool WaitsForParents => HasRunsInWait && turnedAway is { } then && clock.GetElapsedTime(then) < LeaseLife;

    public bool IsRunning => head.State == StudyState.Running;

    /// <summary>Whether the incumbent passes the bound. That is an error in the program, and proves nothing.</summary>
    public bool HasRefutedBound => !head.HasOutdatedBound && question.Refutes(BestScore, head.Bound);

    public bool IsEnding => head.Ending is not null;

    /// <summary>When a silo last asked for work or renewed a lease.</summary>
    public TimeSpan Silence => heard is { } then ? clock.GetElapsedTime(then) : TimeSpan.MaxValue;

    /// <summary>
    /// A run that is cut short hands in its best. That packing depends on the moment, so the runs of a sweep with no
    /// time limit only save their state, and its table is the same after any interruption.
    /// </summary>
    private Order OrderToStop =>
        (head.Limits.Seconds is null && SweepName.PartOf(head.Name) is not null) || ending.IsOverdue
            ? Order.SetAside
            : Order.Conclude;

    private Score? BestScore =>
        Best?.Incumbent is { } best ? question.Score(best.Centres.Length / 2, best.Measured) : null;

    private long Finished => head.Paged + tail.Count - queue.Reopened;

    /// <summary>All that must be stored.</summary>
    public StudyHead ToHead() =>
        queue.Into(head) with
        {
            Tail = [.. tail],
            Seconds = seconds,
            Silos = silos.ToStored(),
            Elite = elite is null ? null : [.. elite.Members.Select(StoredMember.Of)],
        };

    /// <summary>
    /// Lets the elite go of what no open run needs, and gives the layouts that must be stored before the head.
    /// </summary>
    public KeyValuePair<long, double[]>[] Unstored()
    {
        elite?.Prune(queue.FirstOpen);
        foreach (var index in newLayouts.Keys.Except(elite?.Members.Select(member => member.Index) ?? []).ToList())
            newLayouts.Remove(index);
        return [.. newLayouts];
    }

    /// <summary>Notes that this head and its layouts are stored, so that runs may build on them.</summary>
    public void Stored(StudyHead stored)
    {
        settled = new RunQueue(stored).FirstOpen;
        foreach (var member in stored.Elite ?? [])
            newLayouts.Remove(member.Index);
    }

    /// <summary>The lowest run that can start. A study out of time still gives runs until it has a packing.</summary>
    public long? Lease(string? silo = null)
    {
        Tick();
        able.Heard(silo);
        if (!IsRunning || IsEnding)
            return null;
        var next = queue.Next(head.Limits.Runs ?? long.MaxValue, settled);
        turnedAway = next is null && HasRunsInWait ? clock.GetTimestamp() : turnedAway;
        return next is { } index && Renew(index, silo) != Order.Abandon ? index : null;
    }

    /// <summary>
    /// What a run builds on. The parents of one that is tried again may be gone, so it starts afresh.
    /// </summary>
    public InheritancePlan? InheritanceOf(long index) => queue.IsReopened(index) ? null : elite?.For(head.Seed, index);

    public Order Renew(long index, string? silo = null)
    {
        Tick();
        able.Heard(silo);
        if (!queue.IsOpen(index))
            return Order.Abandon;
        heard = clock.GetTimestamp();
        queue.Renew(index, heard.Value);
        if (silo is not null)
            silos.Holds(silo, index);
        return OrderFor(index);
    }

    public Order OrderFor(long index) =>
        !queue.IsOpen(index) ? Order.Abandon
        : !IsRunning ? Order.SetAside
        : IsEnding || seconds >= head.Limits.Seconds ? OrderToStop
        : Order.Continue;

    public void Release(long index)
    {
        queue.Release(index);
        silos.Released(index);
        Tick();
    }

    /// <summary>Records a run, once.</summary>
    public void Finish(StoredRun run, long? family = null, double[]? centres = null)
    {
        if (!queue.IsOpen(run.Index))
            return;
        Tick();
        var plan = InheritanceOf(run.Index);
        run = run with
        {
            EndedAt = seconds,
            Kind = plan?.Kind is null or InheritanceKind.Own ? "fresh" : Formats.Text.Json.Name(plan.Kind),
            Parents = plan?.Parents is [_, ..] parents ? parents : null,
        };
        if (queue.IsReopened(run.Index))
        {
            head = head with { Redone = [.. (head.Redone ?? []).Where(earlier => earlier.Index != run.Index), run] };
        }
        else
        {
            tail.Add(run);
            Enrol(run, family, centres);
        }
        queue.Close(run.Index);
        silos.Finished(run);
        able.Finished(run.Silo);
        failures.Remove(run.Index);
        if (run.Measured is { } measured)
        {
            var leads =
                head.BestRun is not { Measured: { } best } leader
                || question.Score(run.Count, measured) > question.Score(leader.Count, best);
            head = BestHits.After(head, run, leads, hadOwnStart: (family ?? run.Index) == run.Index);
        }

        Tick();
    }

    /// <summary>A run that throws is given out again a few times, and then recorded with its cause.</summary>
    public void Fail(long index, string silo, string cause)
    {
        if (!queue.IsOpen(index))
            return;
        if (!IsLastAttempt(index))
        {
            Release(index);
            return;
        }
        head = head with { Failure = cause, Failed = head.Failed + 1 };
        Finish(new(index, null, 0, silo, 0, head.SolverVersion, cause));
    }

    /// <summary>
    /// Takes back a run that its silo could not compute, through no fault of the run. It stays open. If again and again
    /// no other silo is at work or may take it, the study fails.
    /// </summary>
    public void Decline(long index, string cause, string? silo = null)
    {
        queue.Release(index);
        silos.Released(index);
        able.Declined(silo);
        if (queue.Active == 0 && !able.Any && queue.IsOpen(index) && IsLastAttempt(index))
        {
            head = head with { Failure = cause };
            End(StudyState.Failed);
        }
        Tick();
    }

    /// <summary>
    /// Whether a packing would be the incumbent: a better score, or an equal one from an earlier run.
    /// </summary>
    public bool WouldLead(int count, double measured, long? run)
    {
        if (BestScore is not { } best)
            return true;
        var score = question.Score(count, measured);
        return score > best || (score == best && (run ?? long.MaxValue) < (Best!.Incumbent.Run ?? long.MaxValue));
    }

    /// <summary>Takes a packing that the verifier has measured, if it leads.</summary>
    public void Consider(Packing packing, long? run)
    {
        if (WouldLead(packing.Centers.Count, packing.Measured.Value, run))
            Replace(packing, run);
    }

    /// <summary>Makes a packing that the verifier has measured the incumbent.</summary>
    public void Replace(Packing packing, long? run)
    {
        Tick();
        Best = BestHistory.Improved(Best, packing, run, seconds, question);
        Tick();
    }

    public void Cancel()
    {
        End(StudyState.Cancelled);
        Tick();
    }

    /// <summary>
    /// Hands the study to another solver. The incumbent is replaced by what that one's verifier measures of it, even if
    /// that is less, and earlier runs no longer count as the best.
    /// </summary>
    public void Adopt(int solverVersion, Packing? remeasured)
    {
        head = head with { SolverVersion = solverVersion, BestRun = null, BestHits = 0 };
        if (Best is not { Incumbent: var earlier } || remeasured is null)
            return;

        // If the earlier verifier overrated the incumbent, it overrated the elite too, and no true run could join it.
        var loss = question.Measured.Merit(earlier.Measured - remeasured.Measured.Value);
        if (loss > (earlier.Accuracy + remeasured.Accuracy) * Math.Abs(earlier.Measured))
            elite?.Clear();

        Best = BestHistory.Remeasured(Best, remeasured, seconds, question);
    }

    public void NoteSeeded(SeededStudy study) =>
        head = head with { Seeded = [.. (head.Seeded ?? []).Where(earlier => earlier.Id != study.Id), study] };

    public void CorrectBound(double? bound) => head = head with { Bound = bound, BoundVersion = Instance.BoundVersion };

    public void Resume(StudyLimits limits, params IEnumerable<long> failed)
    {
        foreach (var index in failed)
            queue.Reopen(index);
        failures.Clear();
        head = head with { Limits = limits, Failed = 0, State = StudyState.Running, Ending = null, Failure = null };
        heard = null;
        accounted = clock.GetTimestamp();
        Tick();
    }

    /// <summary>Notes that this many runs are now stored in pages.</summary>
    public void Paged(long count)
    {
        if (count <= head.Paged)
            return;
        tail.RemoveRange(0, (int)(count - head.Paged));
        head = head with { Paged = count };
    }

    /// <summary>
    /// Adds the time that a new study took to be stored, if the rest of its preparation counts against its limit. For a
    /// large raster that is a good part of a second.
    /// </summary>
    public void CountStoring()
    {
        if (head is not { Seconds: > 0, Limits.Seconds: { } limit })
            return;
        var storing = clock.GetUtcNow() - head.Created;
        seconds = Math.Clamp(seconds + storing.TotalSeconds, 0, limit);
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
            foreach (var index in queue.Lapse(renewed => clock.GetElapsedTime(renewed, now) > LeaseLife))
                silos.Lapsed(index);
        }

        accounted = now;
        var onlyFailures = head.BestRun is null && head.Failure is not null;
        if ((onlyFailures && Finished >= HopelessFailures) || head.Failed >= MostFailures)
            End(StudyState.Failed);
        else if (HasReachedALimit())
            End(head.Failed > 0 ? StudyState.Failed : StudyState.Completed);
        ending.Update(head, seconds);
        if (head.Ending is { } state && (queue.Active == 0 || ending.HasWaitedEnough))
            head = head with { State = state, Ending = null };
    }

    /// <summary>
    /// An answer that reaches its bound cannot be bettered. A study limited by runs still takes them all, to be
    /// repeatable. Where nothing fits, one run is still awaited, for the largest size that would.
    /// </summary>
    private bool IsProved(Score best) =>
        head.Limits.Runs is null
        && !head.HasOutdatedBound
        && !HasRefutedBound
        && question.ReachesBound(best, head.Bound)
        && (head.Bound > 0 || Finished > 0);

    private bool HasReachedALimit()
    {
        if (Finished >= head.Limits.Runs)
            return true;
        return BestScore is { } best
            && (seconds >= head.Limits.Seconds || head.Limits.IsTargetMetBy(question, best) || IsProved(best));
    }

    private void End(StudyState state)
    {
        if (IsRunning && !IsEnding)
        {
            head = head with { Ending = state };
            ending.Start();
        }
    }

    private bool IsLastAttempt(long index)
    {
        failures[index] = failures.GetValueOrDefault(index) + 1;
        return failures[index] >= Attempts;
    }

    private void Enrol(StoredRun run, long? family, double[]? centres)
    {
        if (elite is null || centres is null || run.Measured is not { } measured)
            return;
        elite.Add(new(run.Index, family ?? run.Index, question.Score(run.Count, measured)));
        newLayouts[run.Index] = centres;
    }
}
