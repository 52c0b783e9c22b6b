using System.Runtime.CompilerServices;
using Agopec.Core.Geodesics;
using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Search.Compression;

/// <summary>
/// Springs under a speed that varies: each is a geodesic. A circle's variables are its coordinates times the slowness
/// where it started, so that small and large circles are equally stiff.
/// </summary>
internal sealed unsafe class GeodesicSprings(Arena arena, Boundary boundary, int count) : Springs(arena, boundary)
{
    private readonly RuleChoice rules = RuleChoice.For(arena, count);
    private readonly Tethers tethers = new(arena.Field!, boundary.Walls);
    private readonly Speeds.Probe probe = new();
    private readonly CellGrid grid = new();
    private readonly NearbyWalls nearby = new(boundary);
    private Point[] centres = [];
    private double[] lengths = [];
    private Tether[] earlier = [];

    public override double LeastPressure => rules.BestError;

    public override void Read(Wide* z, Span<Point> centres) => Place((Point*)z + 1)[..centres.Length].CopyTo(centres);

    public override void Stress(Wide* z, Span<double> stress)
    {
        tethers.Measure(Place((Point*)z + 1));
        for (var k = 0; k < tethers.Count; k++)
        {
            var overlap = Math.Max(0, Touch(k, Radius(z) / Unit) - tethers.Time(k) / Unit);
            stress[tethers[k].From] += overlap * overlap;
            stress[tethers[k].To >= 0 ? tethers[k].To : tethers[k].From] += overlap * overlap;
        }
    }

    public override bool Refresh(Wide* z)
    {
        var changed = tethers.Rule != Rule;
        tethers.Rule = Rule;
        Bend(Place((Point*)z + 1), changed || !rules.IsMild ? 2 : 1, fanOut: false);
        return true;
    }

    private ModalRule Rule => rules.Within(Math.Max(Pressure / 50, 1e-7));

    protected override void ToVariables(ReadOnlySpan<Point> centres, Span<Point> variables)
    {
        Lanes.Reserve(ref this.centres, Count);
        Lanes.Reserve(ref lengths, Count);
        probe.Read(Arena.Field!, centres, slopes: false);
        for (var i = 0; i < Count; i++)
        {
            lengths[i] = Unit * Speed(i);
            variables[i] = 1 / lengths[i] * centres[i];
        }

        tethers.Clear();
        tethers.Rule = Rule;
    }

    [MethodImpl(Lanes.Kernel)]
    protected override void ListNeighbours(ReadOnlySpan<Point> z, double radius)
    {
        for (var i = 0; i < Count; i++)
            centres[i] = lengths[i] * z[i];
        var places = centres.AsSpan(0, Count);
        probe.Read(Arena.Field!, places);
        double pairTime = (2 * Math.Max(radius, 0) + Skin) * Unit,
            wallTime = (Math.Max(radius + Lip, 0) + Skin / 2) * Unit;
        grid.Build(places, pairTime * Arena.TypicalSpeed);

        var known = tethers.Count;
        Lanes.Reserve(ref earlier, known);
        for (var k = 0; k < known; k++)
            earlier[k] = tethers[k];
        tethers.Clear();
        for (int i = 0, from = 0, to = 0; i < Movable; i++, from = to)
        {
            while (to < known && earlier[to].From == i)
                to++;
            var others = grid.Near(places[i], Reach(i, pairTime), i);
            foreach (var j in others[..Math.Min(others.Length, 48)])
                Add(i, j, earlier.AsSpan(from..to));
            foreach (var wall in nearby.Of(i, places[i], Reach(i, wallTime)))
                Add(i, ~wall, earlier.AsSpan(from..to));
        }

        Bend(
            places,
            !rules.IsMild ? 4
                : tethers.Rule.Modes > 0 ? 2
                : 1,
            fanOut: !rules.IsMild
        );
        tethers.Prune(1.05 * pairTime, 1.05 * wallTime);
    }

    [MethodImpl(Lanes.Kernel)]
    protected override (double Energy, double Push) Forces(Point* z, Point* gradient, double radius)
    {
        var places = Place(z);
        tethers.Measure(places);
        new Span<Point>(gradient, 4 * Vectors - 1).Clear();
        double energy = 0,
            push = 0,
            perUnit = 1 / Unit;
        for (var k = 0; k < tethers.Count; k++)
        {
            var overlap = Touch(k, radius) - tethers.Time(k) * perUnit;
            if (overlap <= 0)
                continue;
            var (from, to) = (tethers[k].From, tethers[k].To);
            var force = (to >= 0 ? 2 : 2 * WallWeight) * overlap;
            energy += force * overlap / 2;
            push += to >= 0 ? 2 * force : force;
            gradient[from] -= force * perUnit * lengths[from] * tethers.FromSlope(k, places[from]);
            if (to >= 0)
                gradient[to] -= force * perUnit * lengths[to] * tethers.ToSlope(k);
        }

        Work += Cost;
        return (energy, push);
    }

    private long Cost =>
        (long)tethers.Count * (3 + tethers.Rule.Points * (Arena.Texture == Texture.Rough ? 3 : 1)) / 4 + 20;

    private void Bend(ReadOnlySpan<Point> places, int steps, bool fanOut)
    {
        tethers.Bend(places, steps, fanOut);
        Work += 2 * Cost * (steps + (fanOut ? 5 : 1));
    }

    [MethodImpl(Lanes.Inline)]
    private double Touch(int tether, double radius) => tethers[tether].To >= 0 ? 2 * radius : radius + Lip;

    [MethodImpl(Lanes.Inline)]
    private Span<Point> Place(Point* z)
    {
        for (var i = 0; i < Count; i++)
            centres[i] = lengths[i] * z[i];
        return centres.AsSpan(0, Count);
    }

    private double Speed(int circle) => Math.Clamp(1 / probe.SlownessAt(circle), Arena.Slowest, Arena.Fastest);

    /// <summary>How far a circle's centre may get in this time: by the speed's slope where the field is mild, with more allowed where it is not.</summary>
    private double Reach(int circle, double time)
    {
        var speed = Speed(circle);
        var growth = 1 + 0.6 * time * speed * speed * probe.SlopeAt(circle).Length;
        return time * Math.Min(Arena.Fastest, speed * (rules.IsMild ? growth + 0.03 : Math.Min(growth + 1, 3)));
    }

    [MethodImpl(Lanes.Inline)]
    private void Add(int from, int to, ReadOnlySpan<Tether> known)
    {
        foreach (ref readonly var tether in known)
        {
            if (tether.To != to)
                continue;
            tethers.Add(tether);
            return;
        }

        tethers.Add(new(from, to));
    }
}
