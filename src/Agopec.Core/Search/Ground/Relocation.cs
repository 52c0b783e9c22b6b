using System.Runtime.CompilerServices;

namespace Agopec.Core.Search.Ground;

/// <summary>
/// Spreads circles over a table's sites by guided local search. A circle that overlaps something moves to the site of
/// least weighted overlap, anywhere. If it is there already, its overlaps weigh more from then on, and its others less.
/// Each time that nothing overlaps, the aim is raised.
/// </summary>
internal sealed class Relocation
{
    /// <summary>The share by which the aim lies above the best radius so far.</summary>
    private const double Ambition = 0.003;

    /// <summary>
    /// The weight of an overlap at first. Weights are whole numbers, so this gives them room to grow by less than 1.
    /// </summary>
    private const int BaseWeight = 8;

    /// <summary>The factor by which the weight of an overlap grows while it lasts.</summary>
    private const float WeightGrowth = 1.3f;

    /// <summary>The factor by which a weight falls once its overlap is gone.</summary>
    private const float WeightDecay = 0.97f;

    /// <summary>The upper limit on a weight, which keeps the sum of a site's overlaps within 31 bits.</summary>
    private const float HeaviestWeight = 4000;

    /// <summary>The most tiles that one move looks at, besides those near the circle.</summary>
    private const int MostTiles = 1500;

    /// <summary>A circle that has no site yet gets the least crowded of this many.</summary>
    private const int PlacingSamples = 100;

    private readonly TableReader reader;
    private readonly PackingTable table;
    private readonly OverlapField field;
    private readonly Occupants occupants;
    private readonly int[] sites;
    private readonly List<(int Other, float Weight)>[] weights;
    private readonly float[] wallWeights;
    private readonly List<int> near = [];
    private double aim;

    /// <param name="reader">The table's rows.</param>
    /// <param name="table">The table.</param>
    /// <param name="start">Centres to begin from. If there are too many, the most crowded go.</param>
    /// <param name="count">The number of circles. Those that are missing go to vacancies.</param>
    /// <param name="outerRadius">The first aim.</param>
    /// <param name="random">The random numbers.</param>
    public Relocation(
        TableReader reader,
        PackingTable table,
        Point[] start,
        int count,
        double outerRadius,
        SeededRandom random
    )
    {
        this.reader = reader;
        this.table = table;
        field = new(reader, table.Radii);
        field.Clear(outerRadius);
        aim = outerRadius;
        List<int> chosen = [.. start.Select(table.Sites.Grid.Nearest)];
        chosen.ForEach(site => field.Add(site, BaseWeight));
        while (chosen.Count > count)
        {
            var crowded = chosen.MaxBy(site => field.WithCircles(site) + BaseWeight * field.WithWalls(site));
            chosen.Remove(crowded);
            field.Add(crowded, -BaseWeight);
        }

        while (chosen.Count < count)
        {
            chosen.Add(field.Vacancy(PlacingSamples, BaseWeight, random));
            field.Add(chosen[^1], BaseWeight);
        }

        sites = [.. chosen];
        occupants = new(field.Tiles);
        occupants.Clear(count);
        foreach (var (circle, site) in sites.Index())
            occupants.Put(circle, site);
        weights = [.. sites.Select(_ => new List<(int, float)>())];
        wallWeights = [.. sites.Select(_ => (float)BaseWeight)];
        Best = Centres;
    }

    /// <summary>Where the circles stand now.</summary>
    public Point[] Centres => Array.ConvertAll(sites, site => table.Sites.Grid.Places[site]);

    /// <summary>The last layout in which nothing overlapped; until there is one, the first layout.</summary>
    public Point[] Best { get; private set; }

    /// <summary>The outer radius of that layout by the table's times; 0 until there is one.</summary>
    public double BestRadius { get; private set; }

    public long Moves { get; private set; }

    /// <summary>
    /// Moves circles until it has long gained nothing, or the moves are spent, or the radius is enough.
    /// </summary>
    public void Search(long mostMoves, long patience, double enough, SeededRandom random, CancellationToken stop)
    {
        List<int> crowded = [];
        for (var lastGain = Moves; Moves < Math.Min(mostMoves, lastGain + patience) && BestRadius < enough; )
        {
            stop.ThrowIfCancellationRequested();
            crowded.Clear();
            for (var circle = 0; circle < sites.Length; circle++)
            {
                if (IsCrowded(circle))
                    crowded.Add(circle);
            }

            for (var tries = crowded.Count == 0 ? 0 : 1 + crowded.Count / 4; tries > 0; tries--, Moves++)
                Relocate(crowded[random.Below(crowded.Count)], random);
            if (crowded.Count > 0)
                continue;

            lastGain = ++Moves;
            Best = Centres;
            BestRadius = Math.Max(aim, Radius());
            Aim(BestRadius * (1 + Ambition));
        }
    }

    [MethodImpl(Lanes.Inline)]
    private bool IsCrowded(int circle) =>
        field.WithCircles(sites[circle]) > BaseWeight * field.SpacingTicks || field.WithWalls(sites[circle]) > 0;

    private double Radius()
    {
        int closest = SiteRow.Horizon;
        for (var circle = 0; circle < sites.Length; circle++)
        {
            foreach (var other in Near(circle))
                closest = Math.Min(closest, reader[sites[circle]].TicksTo(sites[other]));
        }

        return Math.Min(closest / reader.Table.TicksPerTime / 2, sites.Min(site => table.Radii[site]));
    }

    private List<int> Near(int circle)
    {
        occupants.Within(reader[sites[circle]], SiteRow.Horizon, near);
        near.Remove(circle);
        return near;
    }

    private void Aim(double outerRadius)
    {
        aim = outerRadius;
        field.Clear(outerRadius);
        foreach (var site in sites)
            field.Add(site, BaseWeight);
    }

    [MethodImpl(Lanes.Kernel)]
    private void Relocate(int circle, SeededRandom random)
    {
        if (!IsCrowded(circle))
            return;

        var here = sites[circle];
        field.Add(here, -BaseWeight);
        AddWeights(circle, 1);
        var best = (Site: here, Cost: field.WithCircles(here) + wallWeights[circle] * field.WithWalls(here));
        if (field.Tiles > MostTiles)
        {
            foreach (var tile in reader[here].Tiles)
                field.Cheapest(tile, 1, wallWeights[circle], ref best);
        }

        // The look begins at a random tile, so that ties are broken at random.
        var tiles = Math.Min(field.Tiles, MostTiles);
        var first = random.Below(field.Tiles);
        var straight = Math.Min(tiles, field.Tiles - first);
        field.Cheapest(first, straight, wallWeights[circle], ref best);
        field.Cheapest(0, tiles - straight, wallWeights[circle], ref best);
        AddWeights(circle, -1);
        field.Add(best.Site, BaseWeight);
        if (best.Site == here)
        {
            Reweigh(circle);
            return;
        }

        occupants.Put(circle, best.Site);
        sites[circle] = best.Site;
    }

    /// <summary>
    /// Adds to the field what a circle's heavier overlaps cost it beyond the base weight, or takes that away.
    /// </summary>
    private void AddWeights(int circle, int sign)
    {
        foreach (var (other, weight) in weights[circle])
            field.Add(sites[other], sign * ((int)weight - BaseWeight));
    }

    [MethodImpl(Lanes.Kernel)]
    private void Reweigh(int circle)
    {
        var own = weights[circle];
        foreach (var other in Near(circle))
        {
            if (IndexOf(own, other) < 0 && Overlaps(circle, other))
            {
                own.Add((other, BaseWeight));
                weights[other].Add((circle, BaseWeight));
            }
        }

        for (var k = own.Count - 1; k >= 0; k--)
        {
            var other = own[k].Other;
            var weight = Reweighed(own[k].Weight, Overlaps(circle, other));
            var mirror = IndexOf(weights[other], circle);
            (own[k], weights[other][mirror]) = ((other, weight), (circle, weight));
            if (weight >= BaseWeight + 1)
                continue;
            own.RemoveAt(k);
            weights[other].RemoveAt(mirror);
        }

        wallWeights[circle] = Reweighed(wallWeights[circle], field.WithWalls(sites[circle]) > 0);
    }

    private bool Overlaps(int circle, int other) => reader[sites[other]].TicksTo(sites[circle]) < field.SpacingTicks;

    private static float Reweighed(float weight, bool overlaps) =>
        Math.Clamp(weight * (overlaps ? WeightGrowth : WeightDecay), BaseWeight, HeaviestWeight);

    private static int IndexOf(List<(int Other, float Weight)> list, int other)
    {
        var index = list.Count - 1;
        while (index >= 0 && list[index].Other != other)
            index--;
        return index;
    }
}
