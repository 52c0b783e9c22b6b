namespace Agopec.Core.Search.Compression;

/// <summary>
/// The numbers of basin hopping. Lengths are in radii. Larger disturbances reach further basins, and are accepted less
/// often.
/// </summary>
internal sealed record HopTuning
{
    /// <summary>A hop draws a number from 0 to 1. Below this, it anneals the layout.</summary>
    public double AnnealBelow { get; init; } = 0.17;

    /// <summary>Otherwise, below this, it moves a circle into a vacancy.</summary>
    public double VacancyBelow { get; init; } = 0.5;

    /// <summary>Otherwise, below this, it slides rows.</summary>
    public double SlideBelow { get; init; } = 0.8;

    /// <summary>Otherwise, below this, it shakes the circles near a fault. Above it, it shakes them all.</summary>
    public double LocalShakeBelow { get; init; } = 0.88;

    /// <summary>
    /// Below this pressure a disturbance would only blow the packing up, so it is first compressed at twice this.
    /// </summary>
    public double FirmPressure { get; init; } = 0.01;

    /// <summary>The steps of that compression.</summary>
    public int PrecompressSteps { get; init; } = 40;

    /// <summary>A hop whose number is above this is not compressed first.</summary>
    public double PrecompressBelow { get; init; } = 0.94;

    /// <summary>Fewer circles than this have no rows for annealing to heal.</summary>
    public int AnnealFrom { get; init; } = 30;

    /// <summary>
    /// In units of the pressure. Hard discs melt at about 0.055: hotter loses the layout, and cooler moves no fault.
    /// </summary>
    public ValueRange AnnealTemperature { get; init; } = new(0.025, 0.052);

    /// <summary>The pressure while annealing.</summary>
    public ValueRange AnnealPressure { get; init; } = new(0.06, 0.2);

    /// <summary>The share of its temperature at which annealing ends.</summary>
    public double AnnealCooling { get; init; } = 0.4;

    /// <summary>The fewest ticks of annealing.</summary>
    public double LeastTicks { get; init; } = 150;

    /// <summary>The most ticks that are added to <see cref="LeastTicks"/> at random.</summary>
    public double TickSpread { get; init; } = 2400;

    /// <summary>The upper limit on ticks × circles.</summary>
    public double MostAnnealWork { get; init; } = 3e6;

    /// <summary>How far a shake near a fault reaches, in radii.</summary>
    public ValueRange LocalShakeReach { get; init; } = new(3, 8);

    /// <summary>How far it moves each circle, in radii.</summary>
    public ValueRange LocalShakeSize { get; init; } = new(0.5, 1.3);

    /// <summary>How far a shake in a patch reaches, in radii.</summary>
    public ValueRange PatchShakeReach { get; init; } = new(2.5, 5);

    /// <summary>How far it moves each circle, in radii.</summary>
    public ValueRange PatchShakeSize { get; init; } = new(0.6, 1.4);

    /// <summary>How far a shake of the whole layout moves each circle, in radii.</summary>
    public ValueRange WholeShakeSize { get; init; } = new(0.15, 0.9);

    /// <summary>How far rows slide, in radii.</summary>
    public ValueRange SlideLength { get; init; } = new(0.6, 1.6);

    /// <summary>The most rows that slide together.</summary>
    public int MostSlidRows { get; init; } = 8;

    /// <summary>The chance that all rows to one side slide.</summary>
    public double HalfPlaneSlideChance { get; init; } = 0.1;

    /// <summary>The chance that a vacancy is filled from afar, not by a neighbour.</summary>
    public double FarFillChance { get; init; } = 0.8;

    /// <summary>The chance that the circle from afar is one under stress.</summary>
    public double StressedFillChance { get; init; } = 0.7;

    /// <summary>From this count on, some hops relax only patches. A patch is cheap, but cannot move rows.</summary>
    public int PatchesFrom { get; init; } = 400;

    /// <summary>The share of the hops that do.</summary>
    public double PatchShare { get; init; } = 0.4;

    /// <summary>Above this count, all hops relax only patches.</summary>
    public int OnlyPatchesAbove { get; init; } = 5000;

    /// <summary>How far the circles of a patch are free to move, in radii.</summary>
    public double PatchReach { get; init; } = 8;

    /// <summary>How far the frozen ring around them goes, in radii.</summary>
    public double RingReach { get; init; } = 11.5;

    /// <summary>One hop tries a patch for each of this many circles.</summary>
    public int CirclesPerPatch { get; init; } = 20;

    /// <summary>The most patches in one hop.</summary>
    public int MostPatches { get; init; } = 400;

    /// <summary>The share of patches that fill a vacancy.</summary>
    public double PatchVacancyChance { get; init; } = 0.6;

    /// <summary>
    /// A hop of patches may raise the enthalpy by its allowance once for each group of this many circles.
    /// </summary>
    public double CirclesPerAllowance { get; init; } = 200;

    /// <summary>
    /// The most that a hop may raise the enthalpy at the first pressure, in units of the pressure. More lets faults
    /// wander until they meet; too much forgets the layout.
    /// </summary>
    public double FirstAllowance { get; init; } = 0.2;

    /// <summary>The most that a hop may raise the enthalpy at the lower pressures, in units of the pressure.</summary>
    public double LaterAllowance { get; init; } = 0.032;
}
