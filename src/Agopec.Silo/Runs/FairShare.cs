namespace Agopec.Silo.Runs;

/// <summary>
/// Decides which study each of a silo's threads serves: the one with the fewest threads here, then the one served
/// longest ago. A thread leaves a long run for a study that has two threads fewer, or, if it has none, for a turn of a
/// few seconds.
/// </summary>
internal sealed class FairShare(TimeProvider clock)
{
    /// <summary>A study keeps a thread for this long before a waiting one gets it.</summary>
    public static readonly TimeSpan Turn = TimeSpan.FromSeconds(10);

    /// <summary>A study that had no run to give is not asked again for this long.</summary>
    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(500);

    /// <summary>
    /// The first back-off: how long a silo avoids a study after it could not compute one of its runs.
    /// </summary>
    private static readonly TimeSpan FirstBreak = TimeSpan.FromSeconds(1);

    /// <summary>The back-off doubles with each further failure, up to this many times.</summary>
    private const int MostDoublings = 9;

    private readonly Lock sync = new();
    private Dictionary<string, Share> shares = [];
    private int busy;
    private long lastBusy = clock.GetTimestamp();

    public int Busy => Volatile.Read(ref busy);

    public int Studies => shares.Count;

    /// <summary>How long no thread has had a run.</summary>
    public TimeSpan Idle
    {
        get
        {
            lock (sync)
                return busy > 0 ? TimeSpan.Zero : clock.GetElapsedTime(lastBusy);
        }
    }

    public void SetStudies(string[] names)
    {
        lock (sync)
        {
            shares = names.ToDictionary(name => name, name => shares.GetValueOrDefault(name) ?? new(name));
            foreach (var share in shares.Values)
                share.FoundEmpty = null;
        }
    }

    /// <summary>Counts a thread towards the study most in need; null if none may have work.</summary>
    /// <param name="serving">The study that the thread would have to leave, if it is not free.</param>
    /// <param name="served">How long the thread has been on its present run.</param>
    public Share? Reserve(Share? serving = null, TimeSpan served = default)
    {
        lock (sync)
        {
            var next = shares
                .Values.Where(share =>
                    share != serving
                    && !IsOnBreak(share)
                    && (share.FoundEmpty is not { } then || clock.GetElapsedTime(then) > Rest)
                )
                .MinBy(share => (share.Threads, share.LastServed));
            if (
                next is null
                || (
                    serving is not null
                    && next.Threads >= serving.Threads - 1
                    && (next.Threads > 0 || (next.LastServed != 0 && served < Turn))
                )
            )
                return null;
            next.Threads++;
            if (serving is not null)
                serving.Threads--;
            return next;
        }
    }

    /// <summary>Undoes <see cref="Reserve"/>: the study had no run to give.</summary>
    public void Unreserve(Share share, Share? serving)
    {
        lock (sync)
        {
            share.Threads = share.Threads - 1;
            share.FoundEmpty = clock.GetTimestamp();
            if (serving is not null)
                serving.Threads++;
        }
    }

    /// <summary>
    /// Notes that this silo could not compute a run of a study, so that others get its runs for a while.
    /// </summary>
    public void Declined(string study)
    {
        lock (sync)
        {
            if (shares.GetValueOrDefault(study) is { } share)
                share.Declined = (clock.GetTimestamp(), share.Declined.Times + 1);
        }
    }

    public void Began(Share share)
    {
        lock (sync)
        {
            share.LastServed = clock.GetTimestamp();
            busy = busy + 1;
        }
    }

    /// <summary>
    /// A run has left its thread. If another study took the thread over, it no longer counted here anyway.
    /// </summary>
    public void Ended(Share share, bool takenOver)
    {
        lock (sync)
        {
            share.LastServed = clock.GetTimestamp();
            share.Threads = share.Threads - (takenOver ? 0 : 1);
            busy = busy - 1;
            lastBusy = share.LastServed;
        }
    }

    private bool IsOnBreak(Share share) =>
        share.Declined is (var then, > 0 and var times)
        && clock.GetElapsedTime(then) < FirstBreak * (1 << Math.Min(times - 1, MostDoublings));
}

/// <summary>One study's share of a silo.</summary>
internal sealed class Share(string name)
{
    public string Name => name;

    public int Threads { get; set; }

    public long LastServed { get; set; }

    public long? FoundEmpty { get; set; }
    public (long When, int Times) Declined { get; set; }
}
