using Agopec.Core.Regions;

namespace Agopec.Core.Problems;

/// <summary>
/// The turns and reflections that leave a problem as it is, found by trying them on some points. They only suggest
/// starts, so one that is wrongly taken for a symmetry costs time and nothing else.
/// </summary>
internal sealed class Symmetries
{
    /// <summary>How many random places a symmetry is tested at.</summary>
    private const int Samples = 24;

    /// <summary>The relative difference between a place and its image that a symmetry allows.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>
    /// Turns by a half, a third, a quarter, a fifth and a sixth, written out so that all machines agree.
    /// </summary>
    private static readonly Point[] Turns =
    [
        new(-1, 0),
        new(-0.5, 0.8660254037844386),
        new(0, 1),
        new(0.30901699437494745, 0.9510565162951535),
        new(0.5, 0.8660254037844386),
    ];

    private readonly Point centre;

    public Symmetries(Domain domain)
    {
        centre = domain.Region.RoundContainer?.Centre ?? domain.Region.Outline.Centroid.Coordinate.ToPoint();
        var random = new SeededRandom(0);
        var boundary = domain.Region.Boundary;
        Point[] samples = [.. Enumerable.Range(0, Samples).Select(_ => domain.RandomPoint(random))];
        var turns = Turns.Select((turn, k) => new Symmetry(new(centre, turn, Mirrors: false), Order: k + 2));
        var mirrors = new Point[] { new(1, 0), new(-1, 0), new(0, 1), new(0, -1) }.Select(turn => new Symmetry(
            new(centre, turn, Mirrors: true),
            Order: 2
        ));
        All = [.. turns.Concat(mirrors).Where(symmetry => domain.Fixed.Length == 0 && Holds(symmetry.Map))];
        IsRound = domain.Fixed.Length == 0 && Holds(new(centre, new(0.6, 0.8), Mirrors: false));

        bool Holds(Isometry map) => Array.TrueForAll(samples, place => IsAlike(place, map.Of(place)));

        bool IsAlike(Point place, Point image) =>
            boundary.Contains(image)
            && Math.Abs(boundary.Distance(image) - boundary.Distance(place)) < Tolerance * domain.Region.Bounds.Size
            && Math.Abs(domain.SlownessAt(image) / domain.SlownessAt(place) - 1) < Tolerance;
    }

    public Symmetry[] All { get; }

    /// <summary>Whether a turn by any angle is a symmetry.</summary>
    public bool IsRound { get; }

    /// <summary>A random symmetry, which may be the identity.</summary>
    public Isometry Draw(SeededRandom random)
    {
        if (IsRound)
            return new(centre, random.InDisc().Unit, random.Chance(0.5));
        var drawn = random.Below(All.Length + 1);
        return drawn < All.Length ? All[drawn].Map : new(centre, new(1, 0), Mirrors: false);
    }
}

/// <summary>A map of a problem onto itself, which brings every point back after this many times.</summary>
internal readonly record struct Symmetry(Isometry Map, int Order);
