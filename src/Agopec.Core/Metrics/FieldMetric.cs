using Agopec.Core.Geodesics;
using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Paper;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Stages;
using Agopec.Core.Waves;

namespace Agopec.Core.Metrics;

/// <summary>
/// What the metrics of a varying speed share: sweeps by waves, and springs and lattices along geodesics.
/// </summary>
internal abstract class FieldMetric(Arena arena) : Metric(arena)
{
    private readonly Memo<int, RuleChoice> rulesByHalfOctave = new(rung => new(arena, Math.Pow(2, rung / 2.0)));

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
        new RouteConstraints(new(() => Routes(count, tuning)));
}
