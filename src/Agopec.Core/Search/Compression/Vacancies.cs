using System.Runtime.CompilerServices;
using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Search.Compression;

/// <summary>
/// Finds the largest empty places of a layout, by probing around every circle and at random. Sizes are in travel time.
/// </summary>
internal sealed class Vacancies(Domain domain, Boundary boundary)
{
    /// <summary>How far from each centre its three probes lie, in radii.</summary>
    private const double ProbeArm = 1.4;

    /// <summary>How far a probe looks for circles, in radii.</summary>
    private const double CircleReach = 2.2;

    /// <summary>How far a probe looks for walls, in radii.</summary>
    private const double WallReach = 1.2;

    /// <summary>The smallest vacancy that is listed, in radii.</summary>
    private const double Smallest = 0.05;

    /// <summary>The most that widening adds to a vacancy, in radii.</summary>
    private const double LargestWidening = 0.6;

    /// <summary>Vacancies closer than this, in radii, are one.</summary>
    private const double Distinct = 0.7;

    private static readonly Point ThirdOfATurn = new(-0.5, 0.8660254037844386);

    private readonly CellGrid grid = new();
    private readonly LargestCircle largest = new();
    private readonly List<int> walls = [];
    private readonly List<(double Size, int Order, Point Place)> probes = [];
    private readonly List<(double Size, int Order, Point Place)> found = [];

    private double outerMargin;

    public int Count => found.Count;

    /// <summary>The vacancy of this rank; 0 is the largest.</summary>
    public Point this[int rank] => found[rank].Place;

    [MethodImpl(Lanes.Kernel)]
    public void Find(ReadOnlySpan<Point> movable, double radius, int wanted, SeededRandom random)
    {
        ReadOnlySpan<Point> centres = domain.Fixed.Length == 0 ? movable : (Point[])[.. movable, .. domain.Fixed];
        grid.Build(centres, 2.5 * radius * domain.TypicalSpeed);
        outerMargin = domain.ConfinesOnlyCentres ? domain.Margin - radius : domain.OuterMargin;
        probes.Clear();
        found.Clear();
        foreach (var centre in movable)
        {
            var arm = ProbeArm * radius / domain.SlownessAt(centre) * random.InDisc().Unit;
            for (var k = 0; k < 3; k++, arm = arm.Turned(ThirdOfATurn))
                Probe(centres, centre + arm, radius);
            Probe(centres, domain.RandomPoint(random), radius);
        }

        probes.Sort(LargestFirst);
        for (var k = 0; k < Math.Min(probes.Count, 2 * wanted); k++)
        {
            if (boundary.Contains(probes[k].Place))
                found.Add(Widened(centres, Widened(centres, probes[k], radius), radius));
        }

        found.Sort(LargestFirst);
        KeepDistinct(radius, wanted);
        if (found.Count == 0)
            found.Add((0, 0, domain.RandomPoint(random)));
    }

    private static int LargestFirst((double Size, int Order, Point) a, (double Size, int Order, Point) b) =>
        a.Size != b.Size ? b.Size.CompareTo(a.Size) : a.Order - b.Order;

    [MethodImpl(Lanes.Kernel)]
    private void Probe(ReadOnlySpan<Point> centres, Point place, double radius)
    {
        var slowness = domain.SlownessAt(place);
        var reach = CircleReach * radius / slowness;
        var least = reach * reach;
        foreach (var j in grid.Near(place, reach))
            least = double.MinNative(least, (centres[j] - place).LengthSquared);
        var size = Math.Sqrt(least) * slowness - radius;
        if (!(size > Smallest * radius))
            return;
        var toWall = boundary.Distance(place, (size + Math.Abs(outerMargin)) / slowness) * slowness;
        var free = Math.Min(size, toWall - outerMargin);
        if (free > Smallest * radius)
            probes.Add((free, probes.Count, place));
    }

    /// <summary>
    /// Moves a probe towards the centre of its vacancy, with the circles and walls around it taken as straight.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private (double, int, Point) Widened(
        ReadOnlySpan<Point> centres,
        (double Size, int Order, Point Place) probe,
        double radius
    )
    {
        var place = probe.Place;
        var speed = 1 / domain.SlownessAt(probe.Place);
        largest.Reset((probe.Size + LargestWidening * radius) * speed);
        foreach (var j in grid.Near(place, (probe.Size + CircleReach * radius) * speed))
            largest.Add((place - centres[j]).Unit, (place - centres[j]).Length - radius * speed);
        boundary.Near(place, (probe.Size + WallReach * radius + Math.Abs(outerMargin)) * speed, walls);
        foreach (var wall in walls)
        {
            var away = place - boundary.Walls[wall].Foot(place);
            largest.Add(away.Unit, away.Length - outerMargin * speed);
        }

        var (shift, size) = largest.Solve();
        return walls.Count == 0 || boundary.Contains(place + shift)
            ? (size / speed, probe.Order, place + shift)
            : probe;
    }

    private void KeepDistinct(double radius, int wanted)
    {
        Point[] places = [.. found.Select(vacancy => vacancy.Place)];
        var covered = new bool[places.Length];
        grid.Build(places, radius * domain.TypicalSpeed);
        var kept = 0;
        for (var k = 0; k < places.Length && kept < wanted; k++)
        {
            if (covered[k])
                continue;
            foreach (var other in grid.Near(places[k], Distinct * radius / domain.SlownessAt(places[k]), k))
                covered[other] = true;
            found[kept++] = found[k];
        }

        found.RemoveRange(kept, found.Count - kept);
    }
}
