namespace Agopec.Core.Search.Compression;

/// <summary>The numbers of a run's first layouts. Pressures are those of <see cref="Springs"/>.</summary>
internal sealed record StartTuning
{
    /// <summary>
    /// The lowest pressure of a run. A high one ranks layouts quickly and smoothly; a low one ranks them as hard
    /// circles would.
    /// </summary>
    public double LeastPressure { get; init; } = 0.012;

    /// <summary>The most that is added to it at random.</summary>
    public double PressureSpread { get; init; } = 0.1;

    /// <summary>
    /// In a region that is not convex, the share of runs with a lower pressure. Where one narrow place can set the
    /// radius, a high pressure favours layouts that fill it, and hard circles then lose.
    /// </summary>
    public double PocketGuardShare { get; init; } = 0.35;

    /// <summary>The factor by which a run that guards against pockets lowers its pressure.</summary>
    public ValueRange PocketGuardFactor { get; init; } = new(0.03, 0.15);
    public bool GuardsPockets { get; init; } = true;

    /// <summary>
    /// At this count half the runs start from lattices. Fewer circles are more often best in no order at all.
    /// </summary>
    public double EvenLatticeCount { get; init; } = 80;
    public bool TriesLattices { get; init; } = true;

    /// <summary>
    /// The share of lattice runs that join two lattices along a line, so that each can follow a wall.
    /// </summary>
    public double GrainShare { get; init; } = 0.35;
    public bool TriesGrains { get; init; } = true;

    /// <summary>
    /// In a near rectangle, the share of lattice runs whose two grains grow from a square block in a corner.
    /// </summary>
    public double CornerShare { get; init; } = 0.3;

    /// <summary>The most rows of that block.</summary>
    public int MostBlockRows { get; init; } = 7;

    /// <summary>How far the seam between two grains that grow from a corner may lean off the diagonal.</summary>
    public double SeamTilt { get; init; } = 0.5;

    /// <summary>
    /// In radii: how close sites may lie across the line between two grains. Closer leaves fewer vacancies, and more
    /// stress.
    /// </summary>
    public ValueRange GrainSeam { get; init; } = new(1, 1.7);

    /// <summary>
    /// Above this count a lattice is never short of sites, since filling vacancies would take too long.
    /// </summary>
    public int FullLatticesAbove { get; init; } = 10_000;

    /// <summary>
    /// Above this count, a run that is stopped before its first start hands in a lattice, not random centres.
    /// </summary>
    public int LatticeFallbackAbove { get; init; } = 200;

    /// <summary>A lattice is of use if it has from this share of the count to this multiple of it.</summary>
    public ValueRange UsefulSites { get; init; } = new(0.8, 1.3);

    /// <summary>
    /// For each unit of effort, a run tries one more lattice for each of this many circles. More lattices leave less
    /// work for hops.
    /// </summary>
    public double CirclesPerExtraStart { get; init; } = 70;

    /// <summary>What takes the place of <see cref="CirclesPerExtraStart"/> for a large count.</summary>
    public double CirclesPerExtraLargeStart { get; init; } = 20;

    /// <summary>The most of the budget that starts may take.</summary>
    public double BudgetShare { get; init; } = 0.3;

    /// <summary>The paper's iterations that spread random centres. More would take away their variety.</summary>
    public int Iterations { get; init; } = 3;

    /// <summary>In radii: the nudge that takes a start off any symmetry that could trap it.</summary>
    public double Jitter { get; init; } = 0.03;

    /// <summary>
    /// Random centres are first pressed at this multiple of the run's pressure, which orders them faster.
    /// </summary>
    public double FirstPressureFactor { get; init; } = 5;

    /// <summary>The unit of length is set anew if the first start's radius is off it by this share.</summary>
    public double RescaleBeyond { get; init; } = 0.25;

    /// <summary>
    /// In units of pressure × count: a lattice whose enthalpy is this far behind is not brought to rest.
    /// </summary>
    public double HopelessLag { get; init; } = 0.01;

    /// <summary>In a round container, the share of lattices that get rings along the wall.</summary>
    public double RingShare { get; init; } = 0.5;

    /// <summary>The most such rings.</summary>
    public int MostRings { get; init; } = 6;

    /// <summary>
    /// A run that builds on a parent has its pressure halved up to this many times. A lower one keeps more of the
    /// parent, and ranks small changes as hard circles would.
    /// </summary>
    public int MostHalvings { get; init; } = 6;

    /// <summary>Above this count, random centres freeze into too many grains for a symmetry to help.</summary>
    public int SymmetricUpTo { get; init; } = 250;
}
