using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Sites;

namespace Agopec.Core.Search.Stages;

/// <summary>
/// The choice of sites at constant speed. A lattice gas or a lattice gives a layout, and a <see cref="Filler"/> fills
/// it up. For a given count the radius is raised each time that the count is reached, and the last such layout is
/// polished.
/// </summary>
/// <remarks>
/// The state's current layout is a packing of the outer radius that is aimed at; its leader is the best of the full
/// count.
/// </remarks>
internal sealed class FillStage(
    Arena arena,
    SiteSets siteSets,
    Func<Boundary, SeededRandom, Lattice> drawLattice,
    Func<Boundary, Springs> makeSprings,
    int count,
    double effort
) : SiteStage
{
    /// <summary>
    /// The filler's work in one step; and in a run, for each centre and unit of effort, within a most.
    /// </summary>
    private const long WorkPerStep = 10_000_000;
    private const double WorkPerCentre = 100_000;
    private const double MostWork = 3e8;

    /// <summary>
    /// How often the gas picks each site, for each unit of effort, within a most for all sites together.
    /// </summary>
    private const double PicksPerSite = 60;
    private const double MostPicks = 1e7;

    /// <summary>A first layout is up to this share too tight, for the springs to part.</summary>
    private const double MostSqueeze = 0.05;
    private const double MostLatticeSqueeze = 0.01;

    /// <summary>The share of first layouts that are the fullest of so many lattices.</summary>
    private const double LatticeChance = 0.3;
    private const int LatticeTries = 12;

    /// <summary>The least share by which a reached radius is raised, times the root of the count.</summary>
    private const double LeastRise = 0.03;

    /// <summary>A layout with this share too many is laid anew at a larger radius, not just stretched.</summary>
    private const double Surplus = 0.04;
    private const int MostGuesses = 40;

    public override bool FindsCount => true;

    public override Point[] Greedy(double outerRadius)
    {
        var filler = NewFiller(outerRadius);
        foreach (var site in siteSets.For(outerRadius).Places)
            filler.TryPlace(site);
        return filler.Board.Centres;
    }

    public override SearchState Step(SearchState state, SeededRandom random, CancellationToken stop)
    {
        if (arena.Problem.WantedRadius is { } wanted)
            return Counted(state, wanted + arena.Gap / 2, random, stop);

        return state.Leader is null ? Guessed(state, random, stop) : Raised(state, random, stop);
    }

    private SearchState Counted(SearchState state, double outerRadius, SeededRandom random, CancellationToken stop)
    {
        var (centres, work) = Filled(state.Current?.Centres, state.Given, outerRadius, int.MaxValue, random, stop);
        var done = state.Work + work >= Budget(centres.Length);
        var layout = new Layout(centres, outerRadius, 0);
        return state with
        {
            Stage = done ? Stage.Done : Stage.Start,
            Given = null,
            Current = layout,
            Leader = layout,
            Work = state.Work + work,
            Candidate = centres.Length > (state.Current?.Centres.Length ?? 0) ? centres : null,
        };
    }

    /// <summary>Finds about the largest radius at which sites taken one after another reach the count.</summary>
    private SearchState Guessed(SearchState state, SeededRandom random, CancellationToken stop)
    {
        var outerRadius = arena.TypicalRadius(count);
        Layout? fitted = null;
        var tooLarge = double.MaxValue;
        for (var guess = 0; guess < MostGuesses && !(tooLarge < 1.1 * fitted?.Radius); guess++)
        {
            stop.ThrowIfCancellationRequested();
            var centres = Greedy(outerRadius);
            if (centres.Length >= count)
                fitted = new(centres[..count], outerRadius, 0);
            else
                tooLarge = outerRadius;

            var factor = Math.Clamp(Math.Sqrt((double)centres.Length / count), 0.6, 1.6);
            outerRadius *= centres.Length >= count ? Math.Max(factor, 1.06) : Math.Min(factor, 0.94);
            if (fitted is not null && (outerRadius >= tooLarge || outerRadius <= fitted.Radius))
                outerRadius = Math.Sqrt(fitted.Radius * tooLarge);
        }

        fitted ??= new([.. Enumerable.Range(0, count).Select(_ => arena.RandomPoint(random))], outerRadius, 0);
        return state with { Unit = fitted.Radius * (1 + Surplus), Leader = fitted, Candidate = fitted.Centres };
    }

    private SearchState Raised(SearchState state, SeededRandom random, CancellationToken stop)
    {
        var aim = state.Unit;
        var (centres, work) = Filled(state.Current?.Centres, state.Given, aim, count, random, stop);
        state = state with { Given = null, Work = state.Work + work, Current = new(centres, aim, 0) };
        if (centres.Length >= count)
        {
            var surplus = (double)centres.Length / count - 1;
            var leader = new Layout([.. centres.OrderBy(_ => random.Next()).Take(count)], aim, 0);

            // The aim rises as it last did while that came easily, and by half as much once it is hard.
            var usualRise = LeastRise / Math.Sqrt(count);
            var lastRise = Math.Max(usualRise, aim / state.Leader!.Radius - 1);
            var cameEasily = state.Work < Budget(count) / 8;
            var rise = Math.Max(surplus / 2, cameEasily ? lastRise : lastRise / 2);
            return state with
            {
                Leader = leader,
                Unit = aim * (1 + rise),
                Current = null,
                Given = surplus > Surplus ? null : centres,
                Work = state.Work / 2,
                Candidate = leader.Centres,
            };
        }

        if (state.Work < Budget(count))
            return state;

        return state.Entering(Stage.Polish) with
        {
            Unit = state.Leader!.Radius,
            Current = null,
            Polish = new(state.Leader.Centres),
        };
    }

    private double Budget(int centres) => effort * Math.Min(WorkPerCentre * centres, MostWork);

    /// <summary>One step's filling: of a packing so far, or else of a given layout, or else of a new one.</summary>
    private (Point[] Centres, long Work) Filled(
        Point[]? packing,
        Point[]? given,
        double outerRadius,
        int enough,
        SeededRandom random,
        CancellationToken stop
    )
    {
        var sites = siteSets.For(outerRadius);
        var filler = NewFiller(outerRadius);
        if (sites.Places.Length == 0)
            return ([], long.MaxValue / 4);

        foreach (var centre in packing ?? [])
            filler.Board.Add(centre);
        if (packing is null)
        {
            filler.Absorb(given ?? NewLayout(sites, outerRadius, random, stop), random, stop);
            foreach (var site in sites.Places)
                filler.TryPlace(site);
        }

        var share = Math.Min(WorkPerStep, Budget(filler.Board.Count + 1) / 4);
        while (filler.Work < share && filler.Board.Count < enough)
            filler.Move(sites, random, stop);
        return (filler.Board.Centres, filler.Work);
    }

    private Point[] NewLayout(SiteSet sites, double outerRadius, SeededRandom random, CancellationToken stop)
    {
        var squeezed = outerRadius * (1 - 1e-9 - MostSqueeze * random.Next());
        var lattices = Enumerable
            .Range(0, random.Chance(LatticeChance) ? LatticeTries : 0)
            .Select(_ => drawLattice(arena.Region.Boundary, random))
            .Where(lattice => lattice.IsAffordable(outerRadius));
        var pitch = outerRadius * (1 - MostLatticeSqueeze * random.Next());
        var fullest = lattices
            .Select(lattice => lattice.Touching(pitch, random.Within(Lattice.WallClearance)))
            .MaxBy(rows => rows.Count);
        if (fullest is { Count: > 0 })
            return [.. fullest];

        var picks = effort * Math.Min(PicksPerSite * sites.Places.Length, MostPicks);
        return [.. new LatticeGas(arena, sites, 2 * squeezed).Anneal((long)picks, random, stop).Chosen];
    }

    private Filler NewFiller(double outerRadius)
    {
        var boundary = arena.Region.SharedSimplified(Filler.Swelling / 2 * outerRadius * arena.Slowest);
        return new(makeSprings(boundary), outerRadius, siteSets.For(outerRadius).Places.Length / 16);
    }
}
