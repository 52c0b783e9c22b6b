using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Distance.Waves;
using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Paper;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Metrics;

/// <summary>
/// What the metrics share whose speed varies on the chart: iterations by waves, and springs and lattices along
/// geodesics.
/// </summary>
internal abstract class FieldMetric(Domain domain) : Metric(domain)
{
    private readonly Memo<int, RuleChoice> rulesByHalfOctave = new(rung => new(domain, Math.Pow(2, rung / 2.0)));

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

    protected virtual GridResolution QuickIterationGrid => new(LeastNodes: 2_000, NodesPerCircle: 40);

    protected virtual GridResolution IterationGrid => new(LeastNodes: 12_000, NodesPerCircle: 400);

    /// <summary>What one value of the field costs, against a formula's.</summary>
    protected virtual int SampleCost => 1;

    public override PaperIteration PaperIteration(int count, bool quick) =>
        new WaveIteration(Domain, Grids.For(count, quick ? QuickIterationGrid : IterationGrid));

    public override Lattice Lattice(Boundary boundary, SeededRandom random) =>
        new GeodesicLattice(Domain, boundary, random);

    public override Springs Springs(int count) => Springs(count, SpringBoundary(count));

    protected Springs Springs(int count, Boundary boundary)
    {
        var rules = rulesByHalfOctave[(int)Math.Round(2 * Math.Log2(Domain.TypicalRadius(count)))];
        return new GeodesicSprings(Domain, boundary, rules, SampleCost);
    }
}
