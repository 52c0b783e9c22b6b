using Agopec.Core.Runs;
using Agopec.Silo.Storage;

namespace Agopec.Silo.Studies;

/// <summary>Which of a study's runs are open, which of those are out on a lease, and which can go out next.</summary>
internal sealed class RunQueue(StudyHead head)
{
    private readonly Cooperation? rule = head.Cooperation;
    private readonly SortedSet<long> waiting = [.. head.Open];
    private readonly HashSet<long> reopened = [.. head.Reopened ?? []];

    /// <summary>When each lease was last renewed.</summary>
    private readonly Dictionary<long, long> leases = [];
    private long issued = head.Issued;
    private long freshIssued = head.FreshIssued;

    public int Active => leases.Count;

    public int Reopened => reopened.Count;

    /// <summary>The lowest run that has never ended.</summary>
    public long FirstOpen => waiting.Concat(leases.Keys).Where(index => !reopened.Contains(index)).Append(issued).Min();

    public StudyHead Into(StudyHead stored) =>
        stored with
        {
            Issued = issued,
            FreshIssued = freshIssued,
            Open = [.. waiting.Concat(leases.Keys)],
            Reopened = [.. reopened],
        };

    public bool IsReopened(long index) => reopened.Contains(index);

    /// <summary>The lowest run that can start, now that all below <paramref name="settled"/> are stored.</summary>
    public long? Next(long limit, long settled)
    {
        while (WentEarly(issued))
            issued++;
        foreach (var index in waiting.Append(issued).Where(index => index < limit || IsReopened(index)))
        {
            if (rule is null || rule.IsFresh(index) || rule.Horizon(index) <= settled)
                return index;
        }
        var fresh = Math.Max(issued, freshIssued);
        while (rule?.IsFresh(fresh) == false)
            fresh++;
        return fresh < limit ? fresh : null;
    }

    /// <summary>Whether runs below the limit have yet to go out.</summary>
    public bool HasMore(long limit) => waiting.Append(issued).Min() < limit;

    /// <summary>A run may report an index that this queue, loaded after a fault, has not given out yet.</summary>
    public bool IsOpen(long index)
    {
        if (index > issued && rule?.IsFresh(index) == true)
        {
            for (freshIssued = Math.Max(freshIssued, issued); freshIssued <= index; freshIssued++)
            {
                if (rule.IsFresh(freshIssued))
                    waiting.Add(freshIssued);
            }
        }
        else
        {
            for (; issued <= index; issued++)
            {
                if (!WentEarly(issued))
                    waiting.Add(issued);
            }
        }
        return waiting.Contains(index) || leases.ContainsKey(index);
    }

    public void Renew(long index, long now)
    {
        waiting.Remove(index);
        leases[index] = now;
    }

    public void Release(long index)
    {
        if (leases.Remove(index))
            waiting.Add(index);
    }

    /// <summary>Takes back the runs whose leases were renewed too long ago, and returns them.</summary>
    public long[] Lapse(Func<long, bool> isTooOld)
    {
        long[] lapsed = [.. leases.Where(lease => isTooOld(lease.Value)).Select(lease => lease.Key)];
        Array.ForEach(lapsed, Release);
        return lapsed;
    }

    public void Close(long index)
    {
        waiting.Remove(index);
        leases.Remove(index);
        reopened.Remove(index);
    }

    public void Reopen(long index)
    {
        if (reopened.Add(index))
            waiting.Add(index);
    }

    private bool WentEarly(long index) => index < freshIssued && rule!.IsFresh(index);
}
