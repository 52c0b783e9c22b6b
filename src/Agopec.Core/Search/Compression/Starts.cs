using Agopec.Core.Problems;
using Agopec.Core.Search.Paper;

namespace Agopec.Core.Search.Compression;

/// <summary>First layouts for a search: random centres spread by the paper's sweeps, lattices, or a given packing made to the right count.</summary>
internal sealed class Starts(Springs springs, int count)
{
    private readonly Arena arena = springs.Arena;
    private readonly Vacancies vacancies = new(springs.Arena, springs.Boundary);
    private Sweep? sweep;

    /// <summary>Step 1 of AGOPEC-MCD, and then a few of its sweeps.</summary>
    public Point[] Random(Dice dice, int sweeps, CancellationToken stop)
    {
        Point[] centres = [.. Enumerable.Range(0, count).Select(_ => arena.RandomPoint(dice))];
        for (var k = 0; k < sweeps; k++)
            (sweep ??= Sweep.For(arena, count, quick: true)).Apply(centres, stop);
        return centres;
    }

    /// <summary>
    /// A lattice with up to a few percent too few or too many sites, made to the count; null where no lattice suits.
    /// A <paramref name="full"/> one is never short of sites, so it is a fair packing as it stands.
    /// </summary>
    public Point[]? OnLattice(Dice dice, double radius, bool full)
    {
        var lattice = new Lattice(arena, springs.Boundary, dice);
        if (!lattice.IsAffordable(radius))
            return null;
        var spread = dice.Next() * dice.Next() * Math.Min(0.05 * count, 30 + 0.01 * count);
        var wanted = full
            ? count
            : Math.Max(1, count + (dice.Chance(0.5) ? -dice.Below(3 + (int)(spread / 2)) : (int)spread));
        return ResizedIfNear(lattice.About(wanted, radius, dice), radius, dice);
    }

    /// <summary>Two lattices that meet along a random line, so that each can follow a wall of its own; null where none suits.</summary>
    public Point[]? InGrains(Dice dice, double radius)
    {
        var (first, second) = (new Lattice(arena, springs.Boundary, dice), new Lattice(arena, springs.Boundary, dice));
        if (!first.IsAffordable(radius) || !second.IsAffordable(radius))
            return null;
        var (through, across) = (0.5 * (arena.RandomPoint(dice) + arena.RandomPoint(dice)), dice.InDisc().Unit);
        var (fit, closest) = (dice.Between(0.5, 0.95), dice.Between(1, 1.7) * radius);
        var sites = first.Touching(radius, fit).FindAll(site => Beyond(site) < 0);
        var seam = sites.FindAll(site => Beyond(site) > -closest);
        sites.AddRange(
            second
                .Touching(radius, fit)
                .Where(site =>
                    Beyond(site) >= 0
                    && seam.TrueForAll(other => (other - site).Length * arena.SlownessAt(site) >= closest)
                )
        );
        return ResizedIfNear(sites, radius, dice);

        double Beyond(Point site) => (site - through).Dot(across) * arena.SlownessAt(site);
    }

    /// <summary>Drops surplus centres, or fills the largest vacancies. Centres outside the region go first.</summary>
    public Point[] Resized(IEnumerable<Point> given, double radius, Dice dice)
    {
        var sites = given.Where(arena.Region.Boundary.Contains).ToList();
        if (sites.Count > count)
        {
            // Where the holes are left decides which rows can slip: by the walls, along a line, or anywhere.
            var (through, across, kind) = (arena.RandomPoint(dice), dice.InDisc().Unit, dice.Below(4));
            var keys = sites.ConvertAll(site =>
                kind switch
                {
                    0 => dice.Next(),
                    1 => Math.Abs((site - through).Dot(across)) * arena.SlownessAt(site) / radius + 2 * dice.Next(),
                    _ => springs.Boundary.Distance(site) * arena.SlownessAt(site) / radius + 0.2 * dice.Next(),
                }
            );
            sites =
            [
                .. sites
                    .Index()
                    .OrderByDescending(site => keys[site.Index])
                    .Take(count)
                    .OrderBy(site => site.Index)
                    .Select(site => site.Item),
            ];
        }

        while (sites.Count < count)
        {
            var missing = Math.Min(count - sites.Count, sites.Count / 8 + 1);
            vacancies.Find([.. sites], radius, missing + 8, dice);
            sites.AddRange(Enumerable.Range(0, Math.Min(missing, vacancies.Count)).Select(rank => vacancies[rank]));
        }

        return [.. sites];
    }

    /// <summary>The centres, each nudged off any symmetry that could trap them, and ordered so that neighbours are near in memory.</summary>
    public Point[] Loosened(Point[] centres, double radius, Dice dice)
    {
        var band = 4 * radius * arena.TypicalSpeed;
        return [.. centres.Select(Nudged).OrderBy(centre => (Math.Floor(centre.Y / band), centre.X))];

        Point Nudged(Point centre)
        {
            var moved = centre + 0.03 * radius / arena.SlownessAt(centre) * dice.InDisc();
            return arena.Region.Boundary.Contains(moved) ? moved : centre;
        }
    }

    private Point[]? ResizedIfNear(List<Point> sites, double radius, Dice dice) =>
        sites.Count < 0.8 * count || sites.Count > 1.3 * count + 3 ? null : Resized(sites, radius, dice);
}
