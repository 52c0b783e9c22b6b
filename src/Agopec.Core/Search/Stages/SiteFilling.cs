using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Sites;

namespace Agopec.Core.Search.Stages;

/// <summary>
/// Packs as many circles of a radius as it can, at constant speed. A lattice gas or a lattice gives a layout, and a
/// <see cref="Filler"/> adds to it.
/// </summary>
/// <param name="domain">The problem.</param>
/// <param name="sitesFor">The candidate sites for an outer radius.</param>
/// <param name="drawLattice">A lattice at a random place and angle.</param>
/// <param name="makeSprings">The metric's springs within a boundary.</param>
/// <param name="leewayFor">How many times too large circles of an outer radius are placed.</param>
/// <param name="effort">The run's effort.</param>
internal sealed class SiteFilling(
    Domain domain,
    Func<double, SiteSet> sitesFor,
    Func<Boundary, SeededRandom, Lattice> drawLattice,
    Func<Boundary, Springs> makeSprings,
    Func<double, double> leewayFor,
    double effort
)
{
    /// <summary>The most work in one step, which is between two checkpoints.</summary>
    private const long WorkPerStep = 10_000_000;

    /// <summary>The least number of steps that a run's work is divided into.</summary>
    private const int LeastSteps = 4;

    /// <summary>The work of a run for each centre, at an effort of 1.</summary>
    private const double WorkPerCentre = 100_000;

    /// <summary>The upper limit on the work of a run, at an effort of 1.</summary>
    private const double MostWork = 3e8;

    /// <summary>How often the lattice gas picks each site, at an effort of 1.</summary>
    private const double PicksPerSite = 60;

    /// <summary>The upper limit on its picks of all sites together, at an effort of 1.</summary>
    private const double MostPicks = 1e7;

    /// <summary>The lattice gas lays circles too close by up to this share, for the springs to part.</summary>
    private const double MostSqueeze = 0.05;

    /// <summary>
    /// The lattice gas lays circles too close by at least this share, so that rounding cannot keep an exact fit out.
    /// </summary>
    private const double LeastSqueeze = 1e-9;

    /// <summary>A lattice lays circles too close by up to this share.</summary>
    private const double MostLatticeSqueeze = 0.01;

    /// <summary>The share of first layouts that are lattices.</summary>
    private const double LatticeChance = 0.3;

    /// <summary>Such a layout is the fullest of this many lattices.</summary>
    private const int LatticeTries = 12;

    /// <summary>
    /// About how many candidate sites there are for each circle that fits. It only sizes a hash table.
    /// </summary>
    private const int SitesPerCircle = 16;

    public Domain Domain => domain;

    /// <summary>The work of a whole run with this many centres.</summary>
    public double Budget(int centres) => effort * Math.Min(WorkPerCentre * centres, MostWork);

    /// <inheritdoc cref="SiteStage.Greedy"/>
    public Point[] Greedy(double outerRadius)
    {
        // No springs are used, so the boundary need not be simplified for them.
        var filler = NewFiller(domain.Region.Boundary, outerRadius);
        foreach (var site in sitesFor(outerRadius).Places)
            filler.TryPlace(site);
        return filler.Occupancy.Centres;
    }

    /// <summary>
    /// One step's filling, up to <paramref name="enough"/> circles: of the state's current packing, or else of its
    /// given layout, or else of a new one.
    /// </summary>
    public (Point[] Centres, long Work) Fill(
        PackingState state,
        double outerRadius,
        int enough,
        SeededRandom random,
        CancellationToken stop
    )
    {
        var sites = sitesFor(outerRadius);
        var boundary = domain.Region.SharedSimplified(Filler.Inflation / 2 * outerRadius * domain.Slowest);
        var filler = NewFiller(boundary, outerRadius);
        if (sites.Places.Length == 0)
            return ([], long.MaxValue / 4);

        foreach (var centre in state.Current?.Centres ?? [])
            filler.Occupancy.Add(centre);
        if (state.Current is null)
        {
            filler.Absorb(state.Given ?? NewLayout(sites, outerRadius, random, stop), random, stop);
            foreach (var site in sites.Places)
            {
                stop.ThrowIfCancellationRequested();
                filler.TryPlace(site);
            }
        }

        var stepBudget = Math.Min(WorkPerStep, Budget(filler.Occupancy.Count + 1) / LeastSteps);
        while (filler.Work < stepBudget && filler.Occupancy.Count < enough)
            filler.Move(sites, random, stop);
        return (filler.Occupancy.Centres, filler.Work);
    }

    private Point[] NewLayout(SiteSet sites, double outerRadius, SeededRandom random, CancellationToken stop)
    {
        var squeezed = outerRadius * (1 - LeastSqueeze - MostSqueeze * random.Next());
        var lattices = Enumerable
            .Range(0, random.Chance(LatticeChance) ? LatticeTries : 0)
            .Select(_ => drawLattice(domain.Region.Boundary, random))
            .Where(lattice => lattice.IsAffordable(outerRadius));
        var pitch = outerRadius * (1 - MostLatticeSqueeze * random.Next());
        var fullest = lattices
            .Select(lattice => lattice.Touching(pitch, random.Within(Lattice.WallClearance)))
            .MaxBy(rows => rows.Count);
        if (fullest is { Count: > 0 })
            return [.. fullest];

        var picks = effort * Math.Min(PicksPerSite * sites.Places.Length, MostPicks);
        return [.. new LatticeGas(domain, sites, 2 * squeezed).Anneal((long)picks, random, stop).Chosen];
    }

    private Filler NewFiller(Boundary boundary, double outerRadius)
    {
        var expected = sitesFor(outerRadius).Places.Length / SitesPerCircle;
        return new(makeSprings(boundary), outerRadius, leewayFor(outerRadius), expected);
    }
}
