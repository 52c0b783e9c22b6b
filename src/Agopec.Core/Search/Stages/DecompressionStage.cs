using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Polishing;

namespace Agopec.Core.Search.Stages;

/// <summary>
/// Lowers the pressure until the circles are hard enough for the polish or, where n is too large for one, simply hard.
/// </summary>
internal sealed class DecompressionStage(Compressor compressor) : SearchStage
{
    /// <summary>The factor by which the pressure falls in each step.</summary>
    private const double Factor = 10;

    /// <summary>The last pressure before a polish.</summary>
    private const double PressureForPolish = 1e-4;

    /// <summary>The last pressure of a run that is only ranked.</summary>
    private const double PressureForRanking = 1e-5;

    /// <summary>The last pressure where the count is too large for a polish.</summary>
    private const double PressureWithoutPolish = 1e-8;

    /// <summary>How many times a run that is cut short lowers its pressure.</summary>
    private const int ConcludingRounds = 3;

    /// <summary>
    /// A run that is cut short lowers its pressure only if it can afford more steps than this for each round.
    /// </summary>
    private const int FewSteps = 10;

    /// <summary>The steps that it can afford.</summary>
    private static readonly StepAllowance ConcludingAllowance = new(Work: 2e6, Least: 0, Most: 600);

    private readonly Springs springs = compressor.Springs;
    private readonly StepAllowance allowance = new(Work: 3e7, Least: 200, Most: 5 * compressor.Count + 300);

    public override PackingState Step(PackingState state, SeededRandom random, CancellationToken stop)
    {
        state = compressor.Decompressed(state, Factor, allowance, stop);
        var layout = state.Leader!;
        state = state with { Current = null, Candidate = compressor.IsLarge ? layout.Centres : null };

        if (compressor.IsHopeless(layout))
            return state.Entering(Stage.Done) with { Candidate = layout.Centres };

        var deserves = compressor.DeservesPolish(layout);
        var polishes = deserves && compressor.Count <= Polisher.RoutineUpTo;
        var unpolished = deserves ? PressureWithoutPolish : PressureForRanking;
        var finalPressure = Math.Max(polishes ? PressureForPolish : unpolished, springs.LeastPressure);
        if (springs.Pressure > finalPressure)
            return state;
        return polishes
            ? state.Entering(Stage.Polish) with
            {
                Polish = compressor.Tuning.Polish.From(layout.Centres, springs.Pressure),
            }
            : state.Entering(Stage.Done) with
            {
                Candidate = layout.Centres,
            };
    }

    /// <summary>The hardest centres that a fraction of a second can make of a run that is cut short.</summary>
    public Point[] Conclude(PackingState state)
    {
        compressor.Begin(state);
        var layout = state.Leader!;
        var steps = compressor.Steps(ConcludingAllowance);
        for (var round = 0; round < ConcludingRounds && steps > FewSteps; round++)
        {
            springs.Pressure /= Factor;
            layout = compressor.Hopping.Settle(layout.Centres, layout.Radius, steps, default);
        }

        return compressor.Hopping.IsInside(layout.Centres) ? layout.Centres : state.Leader!.Centres;
    }
}
