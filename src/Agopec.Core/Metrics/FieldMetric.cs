using Agopec.Core.Geodesics;
using Agopec.Core.Media;
using Agopec.Core.Networks;
using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Paper;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Sites;
using Agopec.Core.Search.Stages;
using Agopec.Core.Surveys;
using Agopec.Core.Waves;

namespace Agopec.Core.Metrics;

/// <summary>
/// What the metrics of a varying speed share: sweeps by waves, and springs and lattices along geodesics.
/// </summary>
internal abstract class FieldMetric : Metric
{
    /// <summary>The verifier's network has at least this many blocks, and this many for each circle.</summary>
    private const double LeastBlocks = 9_000;
    private const double BlocksPerCircle = 60;

    /// <summary>The polish's network merges a raster's cells down to this many times as many.</summary>
    private const double MostBlockSurplus = 2.5;

    /// <summary>The same for the search's sites. It merges a raster's cells down to this many times as many.</summary>
    private const double LeastSites = 14_000;
    private const double SitesPerCircle = 200;
    private const double MostSiteSurplus = 7;
    private const int MostSiteOctave = 7;

    /// <summary>
    /// Runs of this effort and more have at least twice the least number of sites. So have all that count circles,
    /// since a count that the sites overstate is lost.
    /// </summary>
    private const double FinerFromEffort = 1.1;

    /// <summary>Where paths may go far beyond the region, the blocks grow rather than exceed this many.</summary>
    private const double MostSurroundingBlocks = 200_000;

    /// <summary>
    /// In typical radii: how far from tight the verifier's network still measures a constraint, and counts it a
    /// contact.
    /// </summary>
    private const double NetworkReach = 2e-3;

    /// <summary>A radius is checked for fitting at all if the region's area holds fewer circles than this.</summary>
    private const int NoneMayFitBelow = 4;

    private readonly Memo<int, RuleChoice> rulesByHalfOctave;
    private readonly Memo<int, BlockNetwork> networksByOctave;
    private readonly Memo<int, BlockNetwork> coarseNetworksByOctave;
    private readonly Memo<int, SiteNetwork> siteNetworksByOctave;
    private readonly Lazy<Terrain> terrain;

    protected FieldMetric(Arena arena)
        : base(arena)
    {
        rulesByHalfOctave = new(rung => new(arena, Math.Pow(2, rung / 2.0)));
        terrain = new(() => new(arena));
        networksByOctave = new(octave =>
            new(terrain.Value, Blocks(Math.ScaleB(LeastBlocks, octave), double.PositiveInfinity), divisions: 2, [])
        );
        coarseNetworksByOctave = new(Coarsened);
        siteNetworksByOctave = new(octave =>
            new(
                terrain.Value,
                Blocks(Math.ScaleB(LeastSites, octave), octave == 0 ? MostBlockSurplus : MostSiteSurplus)
            )
        );
    }

    /// <summary>Lattices are only roughly even here, and every distance costs a path.</summary>
    protected static SearchTuning FieldTuning { get; } =
        new()
        {
            Start = new() { TriesGrains = false, LatticeFallbackAbove = int.MaxValue },
            Effort = new()
            {
                StepCost = 6,
                PolishesCheaplyUpTo = 40,
                ConcludesWithPolishUpTo = 0,
                VerifiesQuicklyUpTo = 1000,
            },
            Counting = new()
            {
                MostLattices = 1,
                LatticeWidening = 1.05,
                LatticesAreTight = false,
            },
        };

    protected static RouteTuning PolishRoutes { get; } =
        new()
        {
            Grid = new(LeastNodes: 8_000, NodesPerCircle: 80, FeaturesPerStep: 2),
            MostFirstPieces = 256,
            Steps = 30,
        };

    protected virtual GridResolution QuickSweepGrid => new(LeastNodes: 2_000, NodesPerCircle: 40);

    protected virtual GridResolution SweepGrid => new(LeastNodes: 12_000, NodesPerCircle: 400);

    /// <summary>What one value of the field costs, against a formula's.</summary>
    protected virtual int SampleCost => 1;

    public override Sweep Sweep(int count, bool quick) =>
        new WaveSweep(Arena, Grids.For(count, quick ? QuickSweepGrid : SweepGrid));

    public override Lattice Lattice(Boundary boundary, SeededRandom random) =>
        new GeodesicLattice(Arena, boundary, random);

    public override bool ChoosesSites(long run) => Arena.IsScattered && run % 2 == 0;

    public override SiteStage SiteStage(int count, double effort)
    {
        var mayBeCoarse = effort < FinerFromEffort && Arena.Problem.Count is not null;
        var surplus = Math.Max(SitesPerCircle * count / LeastSites, mayBeCoarse ? 1 : 2);
        var network = siteNetworksByOctave[Math.Min(Octave(surplus), MostSiteOctave)];
        return new RelocationStage(network, Tuning.Polish, count, effort);
    }

    /// <summary>
    /// The network's times to the boundary are those of real paths, so they can show that not even one circle fits.
    /// </summary>
    public override int MostThatFit(double radius)
    {
        var most = base.MostThatFit(radius);
        var mayFitNone =
            Arena.Medium is not null
            && !Arena.HasPoints
            && Arena.TypicalRadius(NoneMayFitBelow) < radius + Arena.Margin;
        return mayFitNone && Network(1).DeepestAtMost() < radius + Arena.Margin ? 0 : most;
    }

    public override Springs Springs(int count) => Springs(count, SpringBoundary(count));

    protected Springs Springs(int count, Boundary boundary)
    {
        var rules = rulesByHalfOctave[(int)Math.Round(2 * Math.Log2(Arena.TypicalRadius(count)))];
        return new GeodesicSprings(Arena, boundary, rules, SampleCost);
    }

    protected RouteSurvey Routes(int count, RouteTuning tuning) => new(Arena, Grids.For(count, tuning.Grid), tuning);

    protected PolishConstraints RouteConstraints(int count, RouteTuning tuning, double spare = 0) =>
        new RouteConstraints(Arena, new(() => Confined(Routes(count, tuning), count, isCoarse: true)), spare);

    /// <summary>
    /// The same routes, unless one that matters leaves the region.
    /// </summary>
    protected RouteFinder Confined(RouteSurvey free, int count, bool isCoarse) =>
        terrain.Value.Barriers is null
            ? free
            : new ConfinedRoutes(free, terrain.Value, new(() => new(Network(count), isCoarse)));

    protected BlockNetwork Network(int count) => networksByOctave[Octave(BlocksPerCircle * count / LeastBlocks)];

    protected BlockNetwork CoarseNetwork(int count) =>
        coarseNetworksByOctave[Octave(BlocksPerCircle * count / LeastBlocks)];

    /// <summary>The survey that holds under any speed.</summary>
    protected Survey NetworkSurvey(int count)
    {
        var routes = new NetworkSurvey(Network(count), isCoarse: false);
        var contacts = new ContactTolerance(Slack: 1e-4, Reach: NetworkReach, Errors: 4);
        return new WaveSurvey(Arena, routes, new(() => Grids.For(count, SweepGrid)), contacts)
        {
            LeastSlack = NetworkReach,
        };
    }

    private static int Octave(double factor) => (int)Math.Max(0, Math.Ceiling(Math.Log2(factor)));

    /// <summary>The verifier's network, with a fine raster's cells merged.</summary>
    private BlockNetwork Coarsened(int octave)
    {
        var blocks = Blocks(Math.ScaleB(LeastBlocks, octave), MostBlockSurplus);
        var fine = networksByOctave[octave];
        return blocks.Count < fine.Blocks.Count ? new(terrain.Value, blocks, divisions: 2, []) : fine;
    }

    private Blocks Blocks(double inRegion, double mostTimesWanted)
    {
        var wanted = Math.Min(
            inRegion * Arena.Paths.Area / Arena.Region.Area,
            Math.Max(inRegion, MostSurroundingBlocks)
        );
        return Arena.Medium!.Blocks(Arena.Paths, wanted, mostTimesWanted * wanted);
    }
}
