using Agopec.Silo.Storage;

namespace Agopec.Silo.Studies;

/// <summary>What each silo has done for a study: the runs that ended on it, and how long it held leases.</summary>
internal sealed class SiloTallies(IEnumerable<SiloTally> stored, TimeProvider clock)
{
    /// <summary>Batch jobs come and go under new names, so only this many idle silos are told apart.</summary>
    private const int MostIdleSilos = 200;

    private const string Earlier = "earlier silos";

    /// <summary>The one that worked last comes last.</summary>
    private readonly OrderedDictionary<string, (long Runs, double Seconds)> tallies = new(
        stored.Select(silo => KeyValuePair.Create(silo.Name, (silo.Runs, silo.Seconds)))
    );

    /// <summary>Who has each run that is out, and up to when its time is counted.</summary>
    private readonly Dictionary<long, (string Silo, long Counted)> holders = [];

    /// <summary>The tallies of a study of which only the finished runs are known.</summary>
    public static SiloTally[] Of(IEnumerable<StoredRun> runs) =>
        [
            .. runs.GroupBy(run => run.Silo)
                .Select(silo => new SiloTally(silo.Key, silo.LongCount(), silo.Sum(run => run.Seconds), [])),
        ];

    /// <summary>Notes that a silo has taken a run, or still has it.</summary>
    public void Holds(string silo, long run)
    {
        Released(run);
        Add(silo, 0, 0);
        holders[run] = (silo, clock.GetTimestamp());
    }

    public void Released(long run)
    {
        if (holders.Remove(run, out var holder))
            Add(
                holder.Silo,
                0,
                Math.Min(clock.GetElapsedTime(holder.Counted).TotalSeconds, Ledger.LeaseLife.TotalSeconds)
            );
    }

    public void Finished(StoredRun run)
    {
        Released(run.Index);
        Add(run.Silo, 1, 0);
    }

    /// <summary>A silo that went silent is credited with nothing after its last renewal.</summary>
    public void Lapsed(long run) => holders.Remove(run);

    public SiloTally[] ToStored()
    {
        var active = holders.ToLookup(holder => holder.Value.Silo, holder => holder.Key);
        var idle = tallies.Keys.Where(silo => silo != Earlier && !active.Contains(silo));
        foreach (var silo in idle.SkipLast(MostIdleSilos).ToList())
        {
            tallies.Remove(silo, out var folded);
            Add(Earlier, folded.Runs, folded.Seconds);
        }

        return
        [
            .. tallies.Select(silo => new SiloTally(
                silo.Key,
                silo.Value.Runs,
                silo.Value.Seconds,
                [.. active[silo.Key].Order()]
            )),
        ];
    }

    private void Add(string silo, long runs, double seconds)
    {
        tallies.Remove(silo, out var before);
        tallies.Add(silo, (before.Runs + runs, before.Seconds + seconds));
    }
}
