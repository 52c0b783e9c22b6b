using Agopec.Core.Geodesics;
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
/// A way of measuring distance, with every part of the search and the verifier that depends on it. It is shared between
/// threads; the parts that it hands out are not.
/// </summary>
internal abstract class Metric(Arena arena)
{
    /// <summary>In radii: the detail of the boundary that the springs cannot feel, but would pay for.</summary>
    private const double SpringBoundaryTolerance = 0.002;

    /// <summary>When counting on scattered land, soft circles seldom win, and get only one run in so many.</summary>
    private const int SitesForEachCompression = 8;

    private readonly Lazy<RegionIndex> regionIndex = new(() => new(arena.Region, arena.Fixed));

    public Arena Arena => arena;

    public RegionIndex RegionIndex => regionIndex.Value;

    public abstract SearchTuning Tuning { get; }

    /// <summary>The speed at which circles are round on the chart; null if they are not round.</summary>
    public virtual double? RoundSpeed => null;

    /// <summary>Whether rays from a centre are likely to trace its front.</summary>
    public virtual bool HasSmoothRays => false;

    protected WaveGrids Grids { get; } = new(arena);

    /// <summary>The one place that asks which kind of metric a problem has.</summary>
    public static Metric For(Arena arena) =>
        arena.Texture switch
        {
            Texture.Uniform => new PlaneMetric(arena),
            Texture.Globe => new GlobeMetric(arena),
            Texture.Smooth when ArcField.Of(arena) is { } arcs => new ArcMetric(arena, arcs),
            Texture.Smooth => new SmoothMetric(arena),
            Texture.Kinked => new KinkedMetric(arena),
            _ => new RoughMetric(arena),
        };

    /// <summary>
    /// Steps 2 to 4 of the paper's method. A <paramref name="quick"/> sweep only has to spread the centres out.
    /// </summary>
    public abstract Sweep Sweep(int count, bool quick);

    /// <summary>A lattice at a random place and angle.</summary>
    public abstract Lattice Lattice(Boundary boundary, SeededRandom random);

    public abstract Springs Springs(int count);

    public Starts Starts(Springs springs, int count) =>
        new(springs, count, Tuning.Start, new(() => Sweep(count, quick: true)), random =>
            Lattice(springs.Boundary, random)
        );

    /// <summary>Whether the run of this index chooses among sites, in place of compressing soft circles.</summary>
    public virtual bool ChoosesSites(long run) =>
        (Counts: arena.Problem.WantedRadius is not null, arena.IsScattered) switch
        {
            (Counts: false, IsScattered: false) => false,
            (Counts: false, IsScattered: true) => !IsOneInThree(run),
            (Counts: true, IsScattered: false) => IsOneInThree(run),
            (Counts: true, IsScattered: true) => run % SitesForEachCompression != SitesForEachCompression / 2 + 1,
        };

    public abstract SiteStage SiteStage(int count, double effort);

    /// <summary>A count that no packing of this radius can exceed.</summary>
    public virtual int MostThatFit(double radius) => CountBound.For(arena, radius);

    /// <summary>The stage that makes soft circles hard enough for the polish.</summary>
    public virtual HardeningStage Hardening(Compressor compressor) => new DecompressionStage(compressor);

    public abstract PolishConstraints PolishConstraints(int count);

    public abstract Survey Survey(int count);

    public Fronts Fronts(Point[] centres) => new(arena, Grids, centres);

    /// <summary>
    /// Picks the runs that use the search which suits a problem less. The first run is not among them.
    /// </summary>
    protected static bool IsOneInThree(long run) => run % 3 == 1;

    protected Boundary SpringBoundary(int count) =>
        arena.Region.SharedSimplified(SpringBoundaryTolerance * arena.TypicalRadius(count) * arena.Slowest);
}
