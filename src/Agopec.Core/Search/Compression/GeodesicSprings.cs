using System.Runtime.CompilerServices;
using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Problems;
using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;

namespace Agopec.Core.Search.Compression;

/// <summary>
/// Springs under a speed that varies: each is a geodesic. A circle's variables are its coordinates times the slowness
/// where it started, so that small and large circles are equally stiff.
/// </summary>
internal sealed unsafe class GeodesicSprings(Domain domain, Boundary boundary, RuleChoice rules, int sampleCost)
    : Springs(domain, boundary)
{
    /// <summary>
    /// To rank layouts rightly, a quadrature rule's error must be this many times smaller than the pressure.
    /// </summary>
    private const double PressurePerError = 50;

    /// <summary>No rule is asked for a smaller relative error than this.</summary>
    private const double LeastError = 1e-7;

    /// <summary>Only a pile in a random start has more neighbours, and these push it apart.</summary>
    private const int MostNeighbours = 48;

    /// <summary>
    /// A geodesic stays listed up to this multiple of the lists' reach, since bending may still shorten it.
    /// </summary>
    private const double PruneBeyond = 1.05;

    /// <summary>
    /// A path's mean speed gains this share of what its end gains by the slope: a half, and some to spare.
    /// </summary>
    private const double SlopeShare = 0.6;

    /// <summary>The speed-up that a mild field may give beyond its slope.</summary>
    private const double MildAllowance = 0.03;

    /// <summary>The speed-up that any other field may give beyond its slope.</summary>
    private const double RoughAllowance = 1;

    /// <summary>The upper limit on the speed-up in such a field.</summary>
    private const double MostSpeedUp = 3;

    private readonly TrackedGeodesics geodesics = new(domain.Field, boundary.Walls);
    private readonly Probe probe = new();
    private readonly CellGrid grid = new();
    private readonly NearbyWalls nearby = new(boundary);
    private Point[] centres = [];
    private double[] lengths = [];
    private TrackedGeodesic[] earlier = [];

    public override double LeastPressure => rules.BestError;

    protected override double Length(int circle) => lengths[circle];

    protected override void ToCentres(Wide* z, Span<Point> centres) =>
        Place((Point*)z + 1)[..centres.Length].CopyTo(centres);

    protected override void AddStress(Wide* z, Span<double> stress)
    {
        geodesics.Measure(Place((Point*)z + 1));
        for (var k = 0; k < geodesics.Count; k++)
        {
            var overlap = Math.Max(0, Touch(k, Extent(z) / Unit) - geodesics.Time(k) / Unit);
            stress[geodesics[k].From] += overlap * overlap;
            stress[geodesics[k].To >= 0 ? geodesics[k].To : geodesics[k].From] += overlap * overlap;
        }
    }

    public override bool Refresh(Wide* z)
    {
        var changed = geodesics.Rule != Rule;
        geodesics.Rule = Rule;
        Bend(Place((Point*)z + 1), changed || !rules.IsMild ? 2 : 1, fanOut: false);
        return true;
    }

    private ModalRule Rule => rules.Within(Math.Max(Pressure / PressurePerError, LeastError));

    protected override void ToVariables(ReadOnlySpan<Point> centres, Span<Point> variables)
    {
        Lanes.Reserve(ref this.centres, Count);
        Lanes.Reserve(ref lengths, Count);
        probe.Read(Domain.Field, centres, slopes: false);
        for (var i = 0; i < Count; i++)
        {
            lengths[i] = Unit * Speed(i);
            variables[i] = 1 / lengths[i] * centres[i];
        }

        geodesics.Clear();
        geodesics.Rule = Rule;
    }

    [MethodImpl(Lanes.Kernel)]
    protected override void ListNeighbours(ReadOnlySpan<Point> z, double radius)
    {
        for (var i = 0; i < Count; i++)
            centres[i] = lengths[i] * z[i];
        var places = centres.AsSpan(0, Count);
        probe.Read(Domain.Field, places);
        double pairTime = (2 * Math.Max(radius, 0) + Skin) * Unit;
        double wallTime = (Math.Max(radius + OuterMargin, 0) + Skin / 2) * Unit;
        grid.Build(places, pairTime * Domain.TypicalSpeed);

        var known = geodesics.Count;
        Lanes.Reserve(ref earlier, known);
        for (var k = 0; k < known; k++)
            earlier[k] = geodesics[k];
        geodesics.Clear();
        for (int i = 0, from = 0, to = 0; i < Movable; i++, from = to)
        {
            while (to < known && earlier[to].From == i)
                to++;
            var others = grid.Near(places[i], Reach(i, pairTime), i);
            foreach (var j in others[..Math.Min(others.Length, MostNeighbours)])
                Add(i, j, earlier.AsSpan(from..to));
            foreach (var wall in HasOwnWalls ? nearby.Of(i, places[i], Reach(i, wallTime)) : [])
                Add(i, ~wall, earlier.AsSpan(from..to));
        }

        var mildSteps = geodesics.Rule.Modes > 0 ? 2 : 1;
        Bend(places, rules.IsMild ? mildSteps : 4, fanOut: !rules.IsMild);
        geodesics.Prune(PruneBeyond * pairTime, PruneBeyond * wallTime);
    }

    [MethodImpl(Lanes.Kernel)]
    protected override (double Energy, double Push) Forces(Point* z, Point* gradient, double radius)
    {
        var places = Place(z);
        geodesics.Measure(places);
        new Span<Point>(gradient, 4 * Vectors - 1).Clear();
        double energy = 0;
        double push = 0;
        double perUnit = 1 / Unit;
        for (var k = 0; k < geodesics.Count; k++)
        {
            var overlap = Touch(k, radius) - geodesics.Time(k) * perUnit;
            if (overlap <= 0)
                continue;
            var from = geodesics[k].From;
            var to = geodesics[k].To;
            var force = (to >= 0 ? 2 : 2 * WallWeight) * overlap;
            energy += force * overlap / 2;
            push += to >= 0 ? 2 * force : force;
            gradient[from] -= force * perUnit * lengths[from] * geodesics.FromSlope(k, places[from]);
            if (to >= 0)
                gradient[to] -= force * perUnit * lengths[to] * geodesics.ToSlope(k);
        }

        Work += Cost;
        return (energy, push);
    }

    private long Cost => (long)geodesics.Count * (3 + geodesics.Rule.Points * sampleCost) / 4 + 20;

    private void Bend(ReadOnlySpan<Point> places, int steps, bool fanOut)
    {
        geodesics.Bend(places, steps, fanOut);
        Work += 2 * Cost * (steps + (fanOut ? 5 : 1));
    }

    [MethodImpl(Lanes.Inline)]
    private double Touch(int geodesic, double radius) =>
        geodesics[geodesic].To >= 0 ? 2 * radius : radius + OuterMargin;

    [MethodImpl(Lanes.Inline)]
    private Span<Point> Place(Point* z)
    {
        for (var i = 0; i < Count; i++)
            centres[i] = lengths[i] * z[i];
        return centres.AsSpan(0, Count);
    }

    private double Speed(int circle) => Math.Clamp(1 / probe.SlownessAt(circle), Domain.Slowest, Domain.Fastest);

    /// <summary>
    /// How far a circle's centre may get in this time: by the speed's slope where the field is mild, with more allowed
    /// where it is not.
    /// </summary>
    private double Reach(int circle, double time)
    {
        var speed = Speed(circle);
        var growth = 1 + SlopeShare * time * speed * speed * probe.SlopeAt(circle).Length;
        var speedUp = rules.IsMild ? growth + MildAllowance : Math.Min(growth + RoughAllowance, MostSpeedUp);
        return time * Math.Min(Domain.Fastest, speed * speedUp);
    }

    [MethodImpl(Lanes.Inline)]
    private void Add(int from, int to, ReadOnlySpan<TrackedGeodesic> known)
    {
        foreach (ref readonly var geodesic in known)
        {
            if (geodesic.To != to)
                continue;
            geodesics.Add(geodesic);
            return;
        }

        geodesics.Add(new(from, to));
    }
}
