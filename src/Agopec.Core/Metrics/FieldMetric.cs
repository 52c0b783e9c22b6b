using Agopec.Core.Geodesics;
using Agopec.Core.Networks;
using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Paper;
using Agopec.Core.Search.Polishing;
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
    private const double LeastBlocks = 14_000;
    private const double BlocksPerCircle = 60;

    /// <summary>
    /// In typical radii: how far from tight the verifier's network still measures a constraint, and counts it a
    /// contact.
    /// </summary>
    private const double NetworkReach = 2e-3;

    private readonly Memo<int, RuleChoice> rulesByHalfOctave;
    private readonly Memo<int, BlockNetwork> networksByOctave;
    private readonly Lazy<Terrain> terrain;

    protected FieldMetric(Arena arena)
        : base(arena)
    {
        rulesByHalfOctave = new(rung => new(arena, Math.Pow(2, rung / 2.0)));
        terrain = new(() => new(arena));
        networksByOctave = new(octave => new(terrain.Value, Math.ScaleB(LeastBlocks, octave)));
    }

    /// <summary>Lattices are only roughly even here, and every distance costs a path.</summary>
    protected static SearchTuning FieldTuning { get; } =
        new()
        {
            Start = new() { TriesGrains = false, LatticeFallbackAbove = int.MaxValue },
            Effort = new()
            {
                StepCost = 6,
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

    public override Springs Springs(int count)
    {
        var rules = rulesByHalfOctave[(int)Math.Round(2 * Math.Log2(Arena.TypicalRadius(count)))];
        return new GeodesicSprings(Arena, SpringBoundary(count), rules, SampleCost);
    }

    protected RouteSurvey Routes(int count, RouteTuning tuning) => new(Arena, Grids.For(count, tuning.Grid), tuning);

    protected PolishConstraints RouteConstraints(int count, RouteTuning tuning) =>
        new RouteConstraints(new(() => Confined(Routes(count, tuning), count, isCoarse: true)));

    /// <summary>
    /// The same routes, unless one that matters leaves the region. On the globe they go straight, over holes too.
    /// </summary>
    protected RouteFinder Confined(RouteSurvey free, int count, bool isCoarse) =>
        Arena.Medium is null || terrain.Value.Barriers is null
            ? free
            : new ConfinedRoutes(free, terrain.Value, new(() => new(Network(count), isCoarse)));

    protected BlockNetwork Network(int count) =>
        networksByOctave[(int)Math.Max(0, Math.Ceiling(Math.Log2(BlocksPerCircle * count / LeastBlocks)))];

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
}
