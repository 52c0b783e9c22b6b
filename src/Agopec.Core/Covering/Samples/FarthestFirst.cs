using Agopec.Core.Problems;
using Agopec.Core.Search.Sites;

namespace Agopec.Core.Covering.Samples;

/// <summary>
/// Gonzalez's (1985) greedy covering: each new centre stands at the site nearest to the land that is reached last.
/// </summary>
internal sealed class FarthestFirst
{
    private readonly SampledGround ground;
    private readonly SampledGround.Spreader spread;
    private readonly float[] times;
    private readonly bool[] isFreeSite;
    private readonly double firstReach;

    /// <summary>The land, under the time that each place had when it was queued.</summary>
    private readonly PriorityQueue<int, (float Lateness, double Lot)> latestFirst = new();

    public FarthestFirst(Domain domain, SampledGround ground, SeededRandom random)
    {
        this.ground = ground;
        spread = ground.NewSpreader();
        firstReach = ground.Step / domain.TypicalSpeed;
        times = Array.ConvertAll(ground.Places, _ => float.PositiveInfinity);
        isFreeSite = new bool[times.Length];
        Array.ForEach(ground.Sites, site => isFreeSite[site] = true);
        foreach (var node in ground.Edge.Concat(ground.Inland))
            latestFirst.Enqueue(node, (float.NegativeInfinity, random.Next()));
        Array.ForEach(domain.Fixed, Reach);
    }

    public List<Point> Centres { get; } = [];

    /// <summary>The time of the land that is reached last, of that which another site could reach sooner.</summary>
    public double Radius => Latest() is { } node ? times[node] : 0;

    /// <summary>The latest land that no other site reaches sooner, and its time; null if none has been found.</summary>
    public (Point Place, double Time)? OutOfReach { get; private set; }

    public void Add(Point centre)
    {
        Centres.Add(centre);
        foreach (var (node, _) in spread(centre, firstReach))
            isFreeSite[node] &= ground.Places[node] != centre;
        Reach(centre);
    }

    /// <summary>Adds centres until there are so many, or until they have this radius, or until no site helps.</summary>
    public void Grow(int count, double radius, CancellationToken stop)
    {
        while (Centres.Count < count && Latest() is { } node && times[node] > radius)
        {
            stop.ThrowIfCancellationRequested();
            if (NearestFreeSite(ground.Places[node], times[node]) is { } site)
            {
                Add(site);
                continue;
            }

            latestFirst.Dequeue();
            if (float.IsFinite(times[node]))
                OutOfReach ??= (ground.Places[node], times[node]);
        }
    }

    /// <summary>Adds any free sites until there are so many centres.</summary>
    public void Fill(int count)
    {
        var free = ground.Sites.Where(site => isFreeSite[site]).Select(site => ground.Places[site]);
        Centres.AddRange([.. free.Take(count - Centres.Count)]);
        while (Centres.Count < count)
            Centres.Add(Centres[0]);
    }

    /// <summary>The unused site from which a place is reached soonest; null if none reaches it within a time.</summary>
    public Point? NearestFreeSite(Point place, double within)
    {
        for (var reach = firstReach; ; reach *= 4)
        {
            var isLast = reach >= within || reach > Limits.Magnitude * firstReach;
            (int Node, float Time) nearest = (-1, (float)within);
            var found = spread(place, isLast ? within : reach);
            foreach (var (node, time) in found)
                nearest = isFreeSite[node] && time < nearest.Time ? (node, time) : nearest;
            if (nearest.Node >= 0)
                return ground.Places[nearest.Node];
            if (isLast || found.Length == times.Length)
                return null;
        }
    }

    private void Reach(Point centre)
    {
        foreach (var (node, time) in spread(centre, Radius))
            times[node] = Math.Min(times[node], time);
    }

    private int? Latest()
    {
        while (latestFirst.TryPeek(out var node, out var priority))
        {
            if (-priority.Lateness <= times[node])
                return node;
            latestFirst.DequeueEnqueue(node, (-times[node], priority.Lot));
        }
        return null;
    }
}
