using Agopec.Core.Problems;

namespace Agopec.Core.Networks;

/// <summary>
/// The first look at a packing: a wave from each centre over the whole network, as far as a constraint can matter. It
/// finds which ends are close in time, and the corridor between them.
/// </summary>
internal sealed class Encounters(BlockNetwork whole)
{
    private readonly Arena arena = whole.Terrain.Arena;
    private readonly Wave wave = new(whole.Network);
    private readonly Dictionary<int, List<(int Circle, double Time)>> doorsteps = [];
    private readonly bool[] isDoorstep = new bool[whole.Network.Places.Length];
    private readonly Dictionary<int, double> met = [];
    private double[] slowness = [];
    private double slack;
    private double least;

    /// <summary>
    /// The encounters that may allow a radius within <paramref name="radiusSlack"/> of the least, tightest first.
    /// </summary>
    public List<Encounter> Find(Point[] centres, double radiusSlack, CancellationToken stop)
    {
        slack = radiusSlack;
        slowness = Array.ConvertAll(centres, arena.SlownessAt);
        var around = Array.ConvertAll(centres, whole.Around);
        var toWall = centres.Select((centre, circle) => TimeToWall(centre, around[circle])).ToArray();
        least = toWall.Min() - arena.Margin;
        MarkDoorsteps(around);
        var reached = new (int Node, float Time)[centres.Length][];
        List<Encounter> found = [];
        for (var circle = 0; circle < centres.Length; circle++)
        {
            stop.ThrowIfCancellationRequested();
            Release(circle, centres, around[circle]);
            reached[circle] = [.. wave.Touched.Select(node => (node, (float)wave.Times[node]))];
            foreach (var (other, time) in met.Where(each => each.Key < circle))
                Note(other, circle, time, PairError(other, circle, time), wave.Times);
            Note(
                circle,
                Constraint.Boundary,
                toWall[circle],
                Corridor.FirstError(whole, toWall[circle], slowness[circle]),
                whole.WallTimes
            );
        }
        return [.. found.OrderBy(each => each.Time / (each.To == Constraint.Boundary ? 1 : 2))];

        void Note(int from, int to, double time, double error, double[] fromOtherEnd)
        {
            var ceiling = arena.TimeFor(least + slack, to);
            if (!(time - error <= ceiling))
                return;
            var bar = Math.Min(ceiling, time + arena.TimeFor(slack, to) - arena.TimeFor(0, to)) + error;
            var nodes = reached[from].Where(each => each.Time + fromOtherEnd[each.Node] <= Math.Max(bar, time + error));
            found.Add(new(from, to, time, error, [.. nodes.Select(each => each.Node)]));
        }
    }

    private double PairError(int one, int other, double time) =>
        Corridor.FirstError(whole, time, Math.Max(slowness[one], slowness[other]));

    private double TimeToWall(Point centre, List<(int Node, double Time)> around) =>
        around
            .Select(each => each.Time + whole.WallTimes[each.Node])
            .Append(whole.Exit(centre)?.Time ?? double.PositiveInfinity)
            .Min();

    private void MarkDoorsteps(List<(int Node, double Time)>[] around)
    {
        foreach (var node in doorsteps.Keys)
            isDoorstep[node] = false;
        doorsteps.Clear();
        for (var circle = 0; circle < around.Length; circle++)
        {
            foreach (var (node, time) in around[circle])
            {
                isDoorstep[node] = true;
                doorsteps.TryAdd(node, []);
                doorsteps[node].Add((circle, time));
            }
        }
    }

    /// <summary>Sends out one circle's wave, and notes whom it meets.</summary>
    private void Release(int circle, Point[] centres, List<(int Node, double Time)> around)
    {
        wave.Reset();
        met.Clear();
        foreach (var (node, time) in around)
            wave.Offer(node, time, Wave.Source);
        var neighbours = around.SelectMany(each => doorsteps[each.Node]).Select(each => each.Circle).Distinct();
        foreach (var other in neighbours.Where(other => other != circle))
            Meet(other, whole.Terrain.Time(centres[circle], centres[other]));
        var limit = Limit(circle);
        while (wave.Advance(limit, out var node))
        {
            if (!isDoorstep[node])
                continue;
            foreach (var (other, time) in doorsteps[node].Where(each => each.Circle != circle))
                Meet(other, wave.Times[node] + time);
            limit = Limit(circle);
        }
    }

    /// <summary>The time beyond which a circle's wave can meet nothing that matters.</summary>
    private double Limit(int circle)
    {
        var ceiling = Math.Max(arena.TimeFor(least + slack, 0), arena.TimeFor(least + slack, Constraint.Boundary));
        return ceiling + 2.2 * Corridor.FirstError(whole, ceiling, slowness[circle]);
    }

    private void Meet(int other, double time)
    {
        met[other] = Math.Min(time, met.GetValueOrDefault(other, double.PositiveInfinity));
        least = Math.Min(least, (time - arena.Gap) / 2);
    }
}

/// <summary>
/// A circle and another, or the boundary: their time in the whole network, its error, and the nodes of the corridor
/// between them.
/// </summary>
internal sealed record Encounter(int From, int To, double Time, double Error, int[] Nodes);
