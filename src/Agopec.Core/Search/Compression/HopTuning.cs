namespace Agopec.Core.Search.Compression;

/// <summary>
/// The numbers of basin hopping. Lengths are in radii. Larger disturbances reach further basins, and are accepted less
/// often.
/// </summary>
internal sealed record HopTuning
{
    /// <summary>
    /// A hop draws a number from 0 to 1, and makes the first of these moves that the number is below. Above them all,
    /// it shakes every circle.
    /// </summary>
    public double AnnealBelow { get; init; } = 0.17;
    public double VacancyBelow { get; init; } = 0.5;
    public double SlideBelow { get; init; } = 0.8;
    public double LocalShakeBelow { get; init; } = 0.88;

    /// <summary>
    /// Below this pressure a disturbance would only blow the packing up, so twice this presses it home first, for so
    /// many steps, unless the hop's number is above <see cref="PrecompressBelow"/>.
    /// </summary>
    public double FirmPressure { get; init; } = 0.01;
    public int PrecompressSteps { get; init; } = 40;
    public double PrecompressBelow { get; init; } = 0.94;

    /// <summary>Fewer circles than this have no rows for annealing to heal.</summary>
    public int AnnealFrom { get; init; } = 30;

    /// <summary>
    /// In units of the pressure. Hard discs melt at about 0.055: hotter loses the layout, and cooler moves no fault.
    /// </summary>
    public ValueRange AnnealTemperature { get; init; } = new(0.025, 0.052);
    public ValueRange AnnealPressure { get; init; } = new(0.06, 0.2);

    /// <summary>The share of its temperature at which annealing ends.</summary>
    public double AnnealCooling { get; init; } = 0.4;

    /// <summary>
    /// Annealing takes from the least ticks up to this spread more, within a limit on ticks × circles.
    /// </summary>
    public double LeastTicks { get; init; } = 150;
    public double TickSpread { get; init; } = 2400;
    public double MostAnnealWork { get; init; } = 3e6;

    /// <summary>
    /// How far a shake reaches, and how far it moves each circle: near a fault, in a patch, and everywhere.
    /// </summary>
    public ValueRange LocalShakeReach { get; init; } = new(3, 8);
    public ValueRange LocalShakeSize { get; init; } = new(0.5, 1.3);
    public ValueRange PatchShakeReach { get; init; } = new(2.5, 5);
    public ValueRange PatchShakeSize { get; init; } = new(0.6, 1.4);
    public ValueRange WholeShakeSize { get; init; } = new(0.15, 0.9);

    /// <summary>How far rows slide, the most that slide together, and the chance that all to one side do.</summary>
    public ValueRange SlideLength { get; init; } = new(0.6, 1.6);
    public int MostSlidRows { get; init; } = 8;
    public double HalfPlaneSlideChance { get; init; } = 0.1;

    /// <summary>
    /// The chance that a vacancy is filled from afar, not by a neighbour; and then that a stressed circle fills it.
    /// </summary>
    public double FarFillChance { get; init; } = 0.8;
    public double StressedFillChance { get; init; } = 0.7;

    /// <summary>
    /// From the first count this share of the hops relax only patches, and above the second all do. A patch is cheap,
    /// but cannot move rows.
    /// </summary>
    public int PatchesFrom { get; init; } = 400;
    public double PatchShare { get; init; } = 0.4;
    public int OnlyPatchesAbove { get; init; } = 5000;

    /// <summary>How far the circles of a patch are free, and how far the frozen ring around them goes.</summary>
    public double PatchReach { get; init; } = 8;
    public double RingReach { get; init; } = 11.5;

    /// <summary>
    /// One hop tries a patch for each of so many circles, up to a most; this share of them fill a vacancy.
    /// </summary>
    public int CirclesPerPatch { get; init; } = 20;
    public int MostPatches { get; init; } = 400;
    public double PatchVacancyChance { get; init; } = 0.6;

    /// <summary>A hop of patches may raise the enthalpy by one allowance for each of so many circles.</summary>
    public double CirclesPerAllowance { get; init; } = 200;

    /// <summary>
    /// In units of the pressure, the most that a hop may raise the enthalpy: at first, and at the lower pressures. More
    /// lets faults wander until they meet; too much forgets the layout.
    /// </summary>
    public double FirstAllowance { get; init; } = 0.2;
    public double LaterAllowance { get; init; } = 0.032;
}
