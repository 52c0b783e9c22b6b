using Agopec.Core.Search.Compression;

namespace Agopec.Core.Search.Stages;

/// <summary>The soft circles that the stages of one run share, and the work that they may spend on them.</summary>
internal sealed class Compressor(Springs springs, int count, double effort, SearchTuning tuning)
{
    private long workBeforeStep;

    public Springs Springs => springs;

    public BasinHopping Hopping { get; } = new(new(springs), count, tuning.Hop);

    public int Count => count;

    public double Effort => effort;

    public SearchTuning Tuning => tuning;

    public bool IsLarge => count > tuning.Effort.LargeCount;

    /// <summary>How many times the work at the reference count this count is given.</summary>
    public double SizeFactor => Math.Sqrt(count / tuning.Effort.ReferenceCount);

    /// <summary>
    /// The most work for the hops at the first pressure. The starts, and each lower pressure, get a share of it.
    /// </summary>
    public double Budget => tuning.Effort.Budget * effort * Math.Max(1, SizeFactor);

    public long WorkInStep => Hopping.Work - workBeforeStep;

    /// <summary>Begins a step that depends on this state alone.</summary>
    public void Begin(PackingState state)
    {
        springs.Unit = state.LengthScale;
        springs.Pressure = state.Compression.Pressure;
        Hopping.Orbits = state.Compression.Orbits;
        Hopping.Forget();
        workBeforeStep = Hopping.Work;
    }

    /// <summary>The radius that a layout must be able to reach to be worth finishing.</summary>
    public double Cutoff { get; init; }

    /// <summary>The best radius of the study, as far as this run knows.</summary>
    public double BestRadius { get; init; }

    public bool IsHopeless(Layout layout) => Cutoff > 0 && Ceiling(layout) < Cutoff;

    public bool DeservesPolish(Layout layout) =>
        count <= tuning.Effort.PolishesCheaplyUpTo || Ceiling(layout) > BestRadius;

    public int Steps(StepAllowance allowance) => (int)allowance.For(count, tuning.Effort.StepCost);

    /// <summary>
    /// The layout at rest. If that pushes a circle through a wall, the layout as it was, ranked below any other.
    /// </summary>
    public Layout SettledInside(Layout layout, int steps, CancellationToken stop)
    {
        var settled = Hopping.Settle(layout.Centres, layout.Radius, steps, stop);
        return Hopping.IsInside(settled.Centres) ? settled : layout with { Enthalpy = 1e100 };
    }

    /// <summary>Divides a state's pressure by a factor, and lets its leader come to rest again.</summary>
    public PackingState Decompressed(
        PackingState state,
        double factor,
        StepAllowance allowance,
        CancellationToken stop
    ) => state.Decompressed(factor, lowered =>
        {
            springs.Pressure = lowered.Compression.Pressure;
            return SettledInside(lowered.Leader!, Steps(allowance), stop);
        });

    /// <summary>
    /// The most that hard circles reach in a layout's basin. They are one of the layouts over which the soft ones have
    /// the least enthalpy, so that enthalpy bounds their radius.
    /// </summary>
    private double Ceiling(Layout layout) =>
        springs.Domain.Inner(springs.Unit * (1 - layout.Enthalpy / (springs.Pressure * count)));
}
