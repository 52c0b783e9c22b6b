using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Search.Compression;

/// <summary>
/// Springs under a speed of constant curvature. Two circles overlap by what their squared chord lacks, which takes no
/// root and no path. A circle's variables are its coordinates times the slowness where it started, so that small and
/// large circles are equally stiff.
/// </summary>
internal sealed unsafe class ChordSprings(Domain domain, Boundary boundary, ArcField field) : Springs(domain, boundary)
{
    /// <summary>Only a pile in a random start has more neighbours, and these push it apart.</summary>
    private const int MostNeighbours = 48;

    /// <summary>
    /// A circle that strays out of the region meets at least this share of the region's slowest speed.
    /// </summary>
    private const double LeastSpeedShare = 0.5;

    /// <summary>The work that an evaluation counts for each circle.</summary>
    private const int CircleWork = 2;

    /// <summary>The work that an evaluation counts for each wall beside a circle.</summary>
    private const int WallWork = 6;

    private readonly CellGrid grid = new();
    private readonly NearbyWalls nearby = new(boundary);
    private readonly List<(int From, int To)> pairs = [];
    private readonly List<(int Circle, int Wall)> walls = [];
    private Point[] centres = [];
    private double[] lengths = [];
    private double[] slownesses = [];

    /// <summary>For each circle, the energy's derivative in the logarithm of the speed at its centre.</summary>
    private double[] swellings = [];

    /// <summary>The overlap that a unit of missing squared chord stands for.</summary>
    private double stiffness;

    protected override double Length(int circle) => lengths[circle];

    protected override void ToVariables(ReadOnlySpan<Point> centres, Span<Point> variables)
    {
        Lanes.Reserve(ref this.centres, Count);
        Lanes.Reserve(ref lengths, Count);
        Lanes.Reserve(ref slownesses, Count);
        Lanes.Reserve(ref swellings, Count);
        for (var circle = 0; circle < Count; circle++)
        {
            lengths[circle] = Unit * Math.Min(SpeedAt(centres[circle]), Domain.Fastest);
            variables[circle] = 1 / lengths[circle] * centres[circle];
        }

        var (chord, rate) = field.Chord(2 * Unit);
        stiffness = 1 / (2 * chord * rate * Unit);
    }

    protected override void ToCentres(Wide* z, Span<Point> centres)
    {
        Place((Point*)z + 1);
        this.centres.AsSpan(0, centres.Length).CopyTo(centres);
    }

    protected override void AddStress(Wide* z, Span<double> stress)
    {
        Place((Point*)z + 1);
        var touching = field.Chord(2 * Extent(z)).Length;
        foreach (var (from, to) in pairs)
        {
            var overlap = stiffness * Math.Max(0, touching * touching - SquaredChord(from, to));
            stress[from] += overlap * overlap;
            stress[to] += overlap * overlap;
        }

        foreach (var (circle, wall) in walls)
        {
            var overlap = Math.Max(0, Extent(z) / Unit + OuterMargin - ToWall(circle, wall).Time / Unit);
            stress[circle] += WallWeight * overlap * overlap;
        }
    }

    [MethodImpl(Lanes.Kernel)]
    protected override void ListNeighbours(ReadOnlySpan<Point> z, double radius)
    {
        fixed (Point* variables = z)
            Place(variables);

        var pairChord = field.Chord((2 * Math.Max(radius, 0) + Skin) * Unit).Length;
        var wallTime = (Math.Max(radius + OuterMargin, 0) + Skin / 2) * Unit;
        var wallChord = field.Chord(wallTime).Length;
        grid.Build(centres.AsSpan(0, Count), pairChord * Domain.TypicalSpeed);
        pairs.Clear();
        walls.Clear();
        for (var circle = 0; circle < Movable; circle++)
        {
            var mostPairs = pairs.Count + MostNeighbours;
            foreach (var other in grid.Near(centres[circle], Reach(circle, pairChord), circle))
            {
                if (pairs.Count < mostPairs && SquaredChord(circle, other) < pairChord * pairChord)
                    pairs.Add((circle, other));
            }

            foreach (var wall in nearby.Of(circle, centres[circle], Reach(circle, wallChord)))
            {
                if (!(ToWall(circle, wall).Time > wallTime))
                    walls.Add((circle, wall));
            }
        }
    }

    [MethodImpl(Lanes.Kernel)]
    protected override (double Energy, double Push) Forces(Point* z, Point* gradient, double radius)
    {
        Place(z);
        new Span<Point>(gradient, 4 * Vectors - 1).Clear();
        Array.Clear(swellings, 0, Count);
        var (pairEnergy, pairPush) = AddPairs(gradient, radius);
        var (wallEnergy, wallPush) = AddWalls(gradient, radius);
        for (var circle = 0; circle < Count; circle++)
        {
            var bySpeed = swellings[circle] * slownesses[circle] * field.SlopeAt(centres[circle]);
            gradient[circle] = lengths[circle] * (gradient[circle] + bySpeed);
        }

        Work += CircleWork * Count + WallWork * walls.Count;
        return (pairEnergy + wallEnergy, pairPush + wallPush);
    }

    [MethodImpl(Lanes.Kernel)]
    private (double Energy, double Push) AddPairs(Point* gradient, double radius)
    {
        var (touching, rate) = field.Chord(2 * radius * Unit);
        var touchingSquared = touching * Math.Abs(touching);
        double energy = 0;
        double forces = 0;
        fixed (Point* place = centres)
        fixed (
            double* slowness = slownesses,
                swelling = swellings
        )
        {
            foreach (var (from, to) in CollectionsMarshal.AsSpan(pairs))
            {
                var away = place[from] - place[to];
                var scale = slowness[from] * slowness[to];
                var squared = scale * away.LengthSquared;
                var overlap = stiffness * double.MaxNative(0, touchingSquared - squared);
                var force = 2 * stiffness * overlap;
                var pull = 2 * force * scale * away;
                gradient[from] -= pull;
                gradient[to] += pull;
                swelling[from] += force * squared;
                swelling[to] += force * squared;
                energy += overlap * overlap;
                forces += force;
            }
        }

        return (energy, forces * 4 * touching * rate * Unit);
    }

    private (double Energy, double Push) AddWalls(Point* gradient, double radius)
    {
        double energy = 0;
        double push = 0;
        foreach (var (circle, wall) in CollectionsMarshal.AsSpan(walls))
        {
            var arc = ToWall(circle, wall);
            var overlap = radius + OuterMargin - arc.Time / Unit;
            if (!(overlap > 0))
                continue;

            var force = 2 * WallWeight * overlap;
            gradient[circle] -= force / Unit * arc.FromSlope;
            energy += force * overlap / 2;
            push += force;
        }

        return (energy, push);
    }

    private Arc ToWall(int circle, int wall) =>
        field.Between(centres[circle], field.Foot(Boundary.Walls[wall], centres[circle]));

    [MethodImpl(Lanes.Inline)]
    private double SquaredChord(int from, int to) =>
        slownesses[from] * slownesses[to] * (centres[from] - centres[to]).LengthSquared;

    private double Reach(int circle, double chord) =>
        double.MinNumber(field.Reach(centres[circle], chord), 2 * Domain.Region.Bounds.Size);

    [MethodImpl(Lanes.Inline)]
    private double SpeedAt(Point place) => double.MaxNative(field.SpeedAt(place), LeastSpeedShare * Domain.Slowest);

    [MethodImpl(Lanes.Kernel)]
    private void Place(Point* z)
    {
        for (var circle = 0; circle < Count; circle++)
        {
            centres[circle] = lengths[circle] * z[circle];
            slownesses[circle] = 1 / SpeedAt(centres[circle]);
        }
    }
}
