using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Paper;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Sites;
using Agopec.Core.Search.Stages;
using Agopec.Core.Surveys;

namespace Agopec.Core.Metrics;

/// <summary>Constant speed in the plane: exact geometry, with no grid and no paths.</summary>
internal sealed class PlaneMetric(Arena arena) : Metric(arena)
{
    private readonly SiteSets siteSets = new(arena);

    public override SearchTuning Tuning { get; } = new();

    public override double? RoundSpeed => Arena.Slowest;

    public override Sweep Sweep(int count, bool quick) => new ExactSweep(Arena, count, quick);

    public override Lattice Lattice(Boundary boundary, SeededRandom random) =>
        new PlaneLattice(Arena, boundary, random);

    public override Springs Springs(int count) => new PlaneSprings(Arena, SpringBoundary(count));

    public override PolishConstraints PolishConstraints(int count) => new PlaneConstraints(Arena);

    public override SiteStage SiteStage(int count, double effort) =>
        new FillStage(Arena, siteSets, Lattice, FineSprings, count, effort);

    public override Survey Survey(int count) => new PlaneSurvey(Arena, RegionIndex);

    private PlaneSprings FineSprings(Boundary boundary) => new(Arena, boundary);
}
