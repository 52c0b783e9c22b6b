using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Polishing;

namespace Agopec.Core.Search.Stages;

/// <summary>
/// All the tuned numbers of a search. The defaults are for constant speed, and each metric changes its own. Any change
/// to them changes what a run computes.
/// </summary>
internal sealed record SearchTuning
{
    public StartTuning Start { get; init; } = new();

    public HopTuning Hop { get; init; } = new();

    public EffortTuning Effort { get; init; } = new();

    public PolishTuning Polish { get; init; } = new();

    public CountingTuning Counting { get; init; } = new();
}

/// <summary>How a run spends its work. The unit of work is one circle's share of a step at constant speed.</summary>
internal sealed record EffortTuning
{
    /// <summary>The work between two checkpoints. Less loses less to a fault, and repeats more set-up.</summary>
    public long WorkPerStep { get; init; } = 1_500_000;

    /// <summary>
    /// The work for hops at <see cref="ReferenceCount"/> circles, for each unit of effort. More goes deeper, and
    /// leaves time for fewer runs.
    /// </summary>
    public double Budget { get; init; } = 3e6;

    /// <summary>The hops with no gain that end a level, at the same count and for each unit of effort.</summary>
    public double Patience { get; init; } = 30;

    /// <summary>
    /// The count at which the budget and the patience are as given. Both grow as the root of the count.
    /// </summary>
    public double ReferenceCount { get; init; } = 100;

    /// <summary>The number of pressures at which hops are made.</summary>
    public int Levels { get; init; } = 3;

    /// <summary>Each pressure of the hops is this many times lower than the last.</summary>
    public double LevelFactor { get; init; } = 6;

    /// <summary>Below this pressure a hop takes too long to come to rest.</summary>
    public double LeastHopPressure { get; init; } = 2e-5;

    /// <summary>The share of the budget that each lower pressure gets.</summary>
    public double LaterShare { get; init; } = 0.3;

    /// <summary>The share of the budget that each lower pressure gets in a run that guards against pockets.</summary>
    public double PocketGuardShare { get; init; } = 0.6;

    /// <summary>Above this count the stages take long enough to show their packings on the way.</summary>
    public int LargeCount { get; init; } = 500;

    /// <summary>What a step of the springs costs under this metric, against the plane's.</summary>
    public double StepCost { get; init; } = 1;

    /// <summary>Above this count a polish costs more than the search before it.</summary>
    public int PolishesCheaplyUpTo { get; init; } = 400;

    /// <summary>Up to this count, a run that is cut short has time for the rest of its polish.</summary>
    public int ConcludesWithPolishUpTo { get; init; } = 500;

    /// <summary>
    /// Above this count the verifier takes seconds, so a run cut short past its first pressure hands in what it has.
    /// </summary>
    public int VerifiesQuicklyUpTo { get; init; } = int.MaxValue;

    /// <summary>
    /// Verifying takes about as long as searching this many circles. A run repeats its search until it has had as many,
    /// and has only its best layout verified.
    /// </summary>
    public int CirclesPerVerification { get; init; }

    /// <summary>That number of circles, for a run that searches in a plane which stands in for the problem.</summary>
    public int PlaneCirclesPerVerification { get; init; }
}

/// <summary>The numbers of a run that counts how many circles fit.</summary>
internal sealed record CountingTuning
{
    /// <summary>The first packing is the fullest of at most this many lattices.</summary>
    public int MostLattices { get; init; } = 40;

    /// <summary>The most sites in all the lattices of a first fit together.</summary>
    public int MostSites { get; init; } = 100_000;

    /// <summary>
    /// A first packing of this many is large: a new layout would take many seconds to pass it, so the first run adds to
    /// it.
    /// </summary>
    public int LargeFirstFit { get; init; } = 2000;

    /// <summary>Whether circles are even enough for a lattice to be a packing.</summary>
    public bool LatticesSuit { get; init; } = true;

    /// <summary>
    /// The factor by which those lattices are laid wider than touching, so that they still fit under an uneven speed.
    /// </summary>
    public double LatticeWidening { get; init; } = 1;

    /// <summary>
    /// Whether that packing is so near the most that the search goes on from one more, not from an estimate.
    /// </summary>
    public bool LatticesAreTight { get; init; } = true;

    /// <summary>
    /// The estimate, as a share of the count that a typical packing has. One too high wastes a whole search.
    /// </summary>
    public double EstimateShare { get; init; } = 0.85;
}
