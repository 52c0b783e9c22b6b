using Agopec.Core.Search.Compression;

namespace Agopec.Core.Search.Stages;

/// <summary>
/// Basin hopping at falling pressures. A high pressure ranks layouts quickly and smoothly; the low ones tell apart what
/// only hard circles feel, such as a pocket a little too small.
/// </summary>
internal sealed class HopStage(Compressor compressor) : SearchStage
{
    /// <summary>In units of pressure² × count: a smaller gain does not count as progress.</summary>
    private const double LeastGain = 1e-4;

    /// <summary>The extra weight of the overlaps' energy in a layout's rank. Linear springs would give 1.</summary>
    private const double OverlapWeight = 0.8;

    /// <summary>The steps in which the best layout relaxes at the next lower pressure.</summary>
    private static readonly StepAllowance LevelAllowance = new(Work: 1e7, Least: 100, Most: 1500);

    private readonly Springs springs = compressor.Springs;
    private readonly EffortTuning effort = compressor.Tuning.Effort;

    /// <summary>
    /// Hops until the leader has long stopped improving or the work is spent, and then lowers the pressure.
    /// </summary>
    public override PackingState Step(PackingState state, SeededRandom random, CancellationToken stop)
    {
        var laterShare = state.Compression.GuardsPockets ? effort.PocketGuardShare : effort.LaterShare;
        var share = state.Compression.Level == 0 ? 1 : laterShare;
        var patience = effort.Patience * share * compressor.Effort * compressor.SizeFactor;
        state = Hopped(state, patience, random, stop);

        var withinBudget = state.Work + compressor.WorkInStep < share * compressor.Budget;
        if (state.Idle < patience && withinBudget)
            return state;
        var isLastLevel =
            state.Compression.Level + 1 >= effort.Levels
            || state.Compression.Pressure / effort.LevelFactor
                < Math.Max(springs.LeastPressure, effort.LeastHopPressure);
        if (isLastLevel || compressor.IsHopeless(state.Leader!))
            return state.Entering(Stage.Harden) with { Current = null };

        state = compressor.Decompressed(state, effort.LevelFactor, LevelAllowance, stop);
        return state.Entering(Stage.Hop) with
        {
            Compression = state.Compression with { Level = state.Compression.Level + 1, Orbits = null },
            Candidate = compressor.IsLarge ? state.Leader!.Centres : null,
        };
    }

    private PackingState Hopped(PackingState state, double patience, SeededRandom random, CancellationToken stop)
    {
        var current = state.Current!;
        var leader = state.Leader!;
        var idle = state.Idle;
        var tuning = compressor.Tuning.Hop;
        var allowance =
            (state.Compression.Level == 0 ? tuning.FirstAllowance : tuning.LaterAllowance) * state.Compression.Pressure;
        var leastGain = LeastGain * state.Compression.Pressure * state.Compression.Pressure * compressor.Count;
        while (compressor.WorkInStep < effort.WorkPerStep && idle < patience)
        {
            current = compressor.Hopping.Hop(current, allowance * random.Next(), random, stop);
            idle = Rank(current) < Rank(leader) - leastGain ? 0 : idle + 1;
            if (Rank(current) < Rank(leader))
                leader = current;
        }

        return state with
        {
            Current = current,
            Leader = leader,
            Idle = idle,
        };
    }

    /// <summary>
    /// The enthalpy with the overlaps' energy counted nearly twice. Were the pressure taken off linear springs, they
    /// would give up that much, so this foretells the hard circles' radius better than the enthalpy does.
    /// </summary>
    private double Rank(Layout layout)
    {
        var overlapEnergy = layout.Enthalpy + springs.Pressure * compressor.Count * (layout.Radius / springs.Unit - 1);
        return layout.Enthalpy + OverlapWeight * overlapEnergy;
    }
}
