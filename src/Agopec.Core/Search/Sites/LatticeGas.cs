using System.Runtime.CompilerServices;
using Agopec.Core.Problems;

namespace Agopec.Core.Search.Sites;

/// <summary>
/// Chooses many sites that keep a spacing, as a hard-core lattice gas that is slowly made denser. A site that is picked
/// is taken if it is free, and swapped in if just one chosen site is too close; a chosen one is given up with the
/// chance e^−μ.
/// </summary>
internal sealed class LatticeGas
{
    /// <summary>
    /// The first chance of giving a site up. It falls in equal ratios, found by square roots, which every machine
    /// rounds alike.
    /// </summary>
    private const double FirstChance = 0.12;

    /// <summary>The last chance of giving a site up.</summary>
    private const double LastChance = 1e-4;

    /// <summary>The chance falls through two to the power of this many levels.</summary>
    private const int Halvings = 6;

    private readonly SiteSet sites;
    private readonly double spacing;
    private readonly CellGrid grid = new();
    private readonly bool[] isChosen;

    /// <summary>
    /// For each site: how many chosen ones are too close, itself among them, and the exclusive or of their indices.
    /// </summary>
    private readonly (int Count, int Which)[] conflicts;

    public LatticeGas(Domain domain, SiteSet sites, double spacing)
    {
        this.sites = sites;
        this.spacing = spacing;
        isChosen = new bool[sites.Places.Length];
        conflicts = new (int, int)[sites.Places.Length];
        grid.Build(sites.Places, spacing * domain.TypicalSpeed / 3);
        var fastest = sites.Speeds.DefaultIfEmpty().Max();
        foreach (var centre in domain.Fixed)
        {
            foreach (var site in grid.Near(centre, spacing * fastest))
                conflicts[site].Count += (sites.Places[site] - centre).Length < spacing * sites.Speeds[site] ? 2 : 0;
        }
    }

    public IEnumerable<Point> Chosen => sites.Places.Where((_, site) => isChosen[site]);

    /// <summary>Takes every site that is still free, row by row.</summary>
    public LatticeGas Fill()
    {
        for (var site = 0; site < isChosen.Length; site++)
        {
            if (conflicts[site].Count == 0)
                Toggle(site);
        }

        return this;
    }

    [MethodImpl(Lanes.Kernel)]
    public LatticeGas Anneal(long picks, SeededRandom random, CancellationToken stop)
    {
        var cooling = LastChance / FirstChance;
        for (var k = 0; k < Halvings; k++)
            cooling = Math.Sqrt(cooling);

        var chance = FirstChance;
        for (var level = 0; level < 1 << Halvings && isChosen.Length > 0; level++, chance *= cooling)
        {
            stop.ThrowIfCancellationRequested();
            for (long pick = 0; pick < picks >> Halvings; pick++)
            {
                var site = random.Below(isChosen.Length);
                var (count, which) = conflicts[site];
                if (count > 1 || (isChosen[site] && !random.Chance(chance)))
                    continue;

                if (count == 1 && which != site)
                    Toggle(which);
                Toggle(site);
            }
        }

        return Fill();
    }

    [MethodImpl(Lanes.Kernel)]
    private void Toggle(int site)
    {
        isChosen[site] = !isChosen[site];
        var change = isChosen[site] ? 1 : -1;
        foreach (var other in grid.Near(sites.Places[site], spacing * sites.Speeds[site]))
        {
            conflicts[other].Count += change;
            conflicts[other].Which ^= site;
        }
    }
}
