using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Ground;
using Agopec.Core.Search.Polishing;

namespace Agopec.Core.Search.Stages;

/// <summary>
/// The search on rough ground, up to the polish. It chooses sites of a table by <see cref="Relocation"/>, and then lets
/// soft circles hop between the sites, ever nearer to the radius that hard ones would reach.
/// </summary>
/// <remarks>While circles hop, a layout's radius is that of its soft circles, and the state's level counts the
/// rounds.</remarks>
internal sealed class TableStage(SearchGround grounds, Domain domain, PolishTuning polish, int count, double effort)
    : SiteStage
{
    /// <summary>
    /// The share by which the graph may overstate a time. A layout with this much to spare needs no polish to fit.
    /// </summary>
    private const double GraphError = 0.04;

    /// <summary>
    /// When the circles outgrow a table, the next one serves a radius that is this many times as large.
    /// </summary>
    private const double TableGrowth = 1.09;

    /// <summary>A table still serves circles that are this many times as large as it was made for.</summary>
    private const double Overreach = 1.03;

    /// <summary>The moves with no gain that end the choice of sites, for each circle and each unit of effort.</summary>
    private const double PatiencePerCircle = 40;

    /// <summary>Fewer circles than this get the work of this many.</summary>
    private const int FewCircles = 20;

    /// <summary>More circles than this get work in proportion to the root of their count.</summary>
    private const int ManyCircles = 200;

    /// <summary>The most moves between two checkpoints. The weights begin anew in each step.</summary>
    private const long MovesPerStep = 400_000;

    /// <summary>The work of a round of hops, for each circle and each unit of effort.</summary>
    private const double HopWorkPerCircle = 1_500;

    /// <summary>
    /// A run that builds on others hops this many times as long. Its parent is where short rounds end, so only long
    /// ones gain on it.
    /// </summary>
    private const double InheritedWork = 5;

    /// <summary>
    /// For each round of hops, the share by which the soft circles are larger than hard ones would be.
    /// </summary>
    private static readonly double[] Excesses = [0.06, 0.03, 0.015, 0.006];

    /// <summary>The most times that soft circles are resized to that share, before a round.</summary>
    private const int MostResizings = 6;

    /// <summary>A run that regrows part of a parent first aims at this share of the parent's radius.</summary>
    private const double RegrowthShare = 0.92;

    /// <summary>
    /// Above this count the search takes long enough for the greedy layout to be worth verifying first.
    /// </summary>
    private const int ShownAbove = 200;

    private (PackingTable Table, TableReader Reader)? open;

    /// <summary>What the run builds on, on the chart.</summary>
    public Inheritance Inheritance { get; init; } = Inheritance.None;

    /// <summary>The outer radius that is asked for, if the count is one of several that a run tries.</summary>
    public double? WantedRadius { get; init; }

    /// <summary>Whether the polish and the verifier are so slow that the greedy layout is verified first.</summary>
    public bool IsSlowToVerify { get; init; }

    private double Size =>
        effort * (count > ManyCircles ? Math.Sqrt(count * ManyCircles) : Math.Max(count, FewCircles));

    /// <summary>The outer radius, by the table's times, at which the search ends.</summary>
    private double Enough => WantedRadius * (1 + GraphError) ?? double.MaxValue;

    public override PackingState FromParent(PackingState first, double outerRadius) =>
        first with
        {
            LengthScale = outerRadius,
        };

    public override Point[] Greedy(double outerRadius) =>
        grounds.ForRoutes(count, default).Greedy(outerRadius * (1 + GraphError));

    public override Polish ForPolish(PackingState state) => Polishing(state, state.Leader!.Centres).Polish!;

    public override PackingState Step(PackingState state, SeededRandom random, CancellationToken stop)
    {
        var ground = grounds.ForSites(count, stop);
        return state.Stage switch
        {
            Stage.Start => Started(state, ground, random, stop),
            Stage.Iterate => Relocated(state, ground, random, stop),
            _ => Hopped(state, ground, random, stop),
        };
    }

    private PackingState Started(PackingState state, PackingGround ground, SeededRandom random, CancellationToken stop)
    {
        if (state is { Given: { } parent, LengthScale: > 0 })
            return Inherited(
                state with
                {
                    Given = null,
                    Leader = new(parent, state.LengthScale, 0),
                },
                ground,
                random,
                stop
            );

        var greedy = ground.FirstLayout(count);
        var hasSites = ground.Rooms.Radii.Max() > 0 && greedy.Radius > 0;
        state = state with
        {
            Leader = greedy,
            LengthScale = greedy.Radius,
            Candidate = WantedRadius is null && (count > ShownAbove || IsSlowToVerify) ? greedy.Centres : null,
        };
        if (!hasSites || greedy.Radius >= Enough)
            return Polishing(state, greedy.Centres);

        // Given centres of the full count are a layout already, which only needs to relax.
        if (state.Given?.Length == count && WantedRadius is null)
            return state.Entering(Stage.Hop) with { Given = null, Leader = new(state.Given, greedy.Radius, 0) };
        return state.Entering(Stage.Iterate) with { Given = null, Current = new(state.Given ?? [], greedy.Radius, 0) };
    }

    private PackingState Inherited(
        PackingState state,
        PackingGround ground,
        SeededRandom random,
        CancellationToken stop
    )
    {
        var (parent, radius, _) = state.Leader!;
        if (Inheritance.Kind == InheritanceKind.Regrow)
        {
            var kept = new Layout(Splices.AlongLine(parent, [], random), RegrowthShare * radius, 0);
            return state.Entering(Stage.Iterate) with { Current = kept, LengthScale = kept.Radius };
        }

        if (Inheritance.Kind == InheritanceKind.Splice)
        {
            var (table, reader) = Open(ground, radius, stop);
            var joined = new Relocation(
                reader,
                table,
                Splices.AlongLine(parent, Inheritance.Parents[^1], random),
                count,
                radius,
                random
            );
            state = state with { Leader = new(joined.Centres, radius, 0) };
        }

        // The first round is so soft that it would melt the parent.
        return state.Entering(Stage.Hop) with
        {
            Compression = state.Compression with { Level = 1 },
        };
    }

    private PackingState Relocated(
        PackingState state,
        PackingGround ground,
        SeededRandom random,
        CancellationToken stop
    )
    {
        var (start, aim, _) = state.Current!;
        var (table, reader) = Open(ground, aim, stop);
        var search = new Relocation(reader, table, start, count, aim, random);
        var patience = (long)(PatiencePerCircle * Size);
        search.Search(MovesPerStep, patience, Math.Min(Enough, Overreach * table.LargestRadius), random, stop);
        var hasGained = search.BestRadius > 0;
        var leader =
            hasGained ? new(search.Best, search.BestRadius, 0)
            : state.Work > 0 ? state.Leader!
            : new(search.Centres, aim, 0);
        state = state with { Leader = leader, LengthScale = leader.Radius, Work = state.Work + search.Moves };
        if (leader.Radius >= Enough)
            return Polishing(state, leader.Centres);

        var goesOn = hasGained && (search.Moves >= MovesPerStep || leader.Radius >= Overreach * table.LargestRadius);
        return goesOn
            ? state with
            {
                Current = leader with { Extent = leader.Radius * 1.003 },
            }
            : state.Entering(Stage.Hop) with
            {
                Current = null,
            };
    }

    /// <summary>One round of hops. The leader is the layout that promises the largest hard circles.</summary>
    private PackingState Hopped(PackingState state, PackingGround ground, SeededRandom random, CancellationToken stop)
    {
        var level = state.Compression.Level;
        var (table, reader) = Open(ground, state.LengthScale, stop);
        var hopping = new TableHopping(reader, table, ground.Rooms);
        Resize(hopping, state.Leader!.Centres, state.LengthScale, Excesses[level], table, stop);
        var (best, hardRadius) = (hopping.Current, hopping.HardRadius);
        while (
            hopping.Work < HopWorkPerCircle * Size * (Inheritance.IsFresh ? 1 : InheritedWork)
            && hardRadius < Math.Min(Enough, Overreach * table.LargestRadius)
        )
        {
            hopping.Hop(random, stop);
            if (hopping.Current.Enthalpy >= best.Enthalpy)
                continue;
            if (hopping.HardRadius * (1 + Excesses[level] / 2) > hopping.Current.Radius)
                Resize(hopping, hopping.Current.Centres, hopping.HardRadius, Excesses[level], table, stop);
            (best, hardRadius) = (hopping.Current, hopping.HardRadius);
        }

        state = state with { Leader = new(best.Centres, hardRadius, 0), LengthScale = hardRadius };

        return level + 1 < Excesses.Length && hardRadius < Enough
            ? state with
            {
                Compression = state.Compression with { Level = level + 1 },
            }
            : Polishing(
                state,
                WantedRadius is null
                    ? Spreading.Spread(ground, Array.ConvertAll(best.Centres, OnLand), hardRadius, stop)
                    : best.Centres
            );
    }

    /// <summary>
    /// Brings soft circles to rest at a radius that exceeds what hard ones would reach by about a share.
    /// </summary>
    private static void Resize(
        TableHopping hopping,
        Point[] centres,
        double hardRadius,
        double excess,
        PackingTable table,
        CancellationToken stop
    )
    {
        for (var resizings = 0; resizings < MostResizings; resizings++)
        {
            hopping.Settle(centres, Math.Min(hardRadius, Overreach * table.LargestRadius) * (1 + excess), stop);
            var isClose = Math.Abs(hopping.HardRadius / hardRadius - 1) < excess / 4;
            if (isClose || hopping.HardRadius > Overreach * table.LargestRadius)
                return;
            (centres, hardRadius) = (hopping.Current.Centres, Math.Max(hopping.HardRadius, hardRadius / 2));
        }
    }

    private PackingState Polishing(PackingState state, Point[] centres) =>
        state.Entering(Stage.Polish) with
        {
            Current = null,
            Polish = polish.From(Array.ConvertAll(centres, OnLand), GraphError / 4),
        };

    /// <summary>Soft circles may stray a little beyond the land.</summary>
    private Point OnLand(Point centre) =>
        domain.Feasible.Confine(centre, domain.ConfinesOnlyCentres ? domain.Margin : 0)
        ?? domain.Feasible.SomePlace
        ?? centre;

    /// <summary>The table for circles of this outer radius. A run keeps to one for as long as that serves.</summary>
    private (PackingTable Table, TableReader Reader) Open(
        PackingGround ground,
        double outerRadius,
        CancellationToken stop
    )
    {
        var served = WantedRadius is null ? ground.HopedRadius(count) : Enough;
        while (served * Overreach < outerRadius)
            served *= TableGrowth;
        var table = ground.Table(served, grounds.SiteStep(count), count);
        if (open?.Table != table)
            open = (table, new(table.Sites));
        open!.Value.Reader.Stop = stop;
        return open.Value;
    }
}
