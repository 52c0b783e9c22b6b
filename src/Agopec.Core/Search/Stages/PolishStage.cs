using Agopec.Core.Search.Polishing;

namespace Agopec.Core.Search.Stages;

/// <summary>Polishes until the circles jam or the steps run out.</summary>
internal sealed class PolishStage(Polisher polisher, int count, double effort, SearchTuning tuning) : SearchStage
{
    /// <summary>Above this count there are half as many steps between two checkpoints.</summary>
    private const int SlowAbove = 2000;

    /// <summary>The steps of polish for a run that is cut short.</summary>
    private const int ConcludingSteps = 24;

    /// <summary>The most times that it lists its constraints in full.</summary>
    private const int ConcludingRounds = 3;

    public override PackingState Step(PackingState state, SeededRandom random, CancellationToken stop)
    {
        var steps = tuning.Polish.StepsPerCheckpoint / (count > SlowAbove ? 2 : 1);
        var polish =
            count > Polisher.MostCircles
                ? state.Polish!
                : polisher.Improve(state.Polish!, state.LengthScale, steps, stop);
        var large = count > tuning.Effort.LargeCount;
        var done =
            count > Polisher.MostCircles || polish.Done || polish.Steps >= tuning.Polish.MostSteps(effort, large);
        var reports = done || large;
        return state with
        {
            Stage = done ? Stage.Done : Stage.Polish,
            Polish = polish,
            Candidate = reports ? polish.Centres : null,
        };
    }

    /// <summary>
    /// The centres after the rest of the polish, where that takes a fraction of a second; else as they are.
    /// </summary>
    public Point[] Conclude(Polish polish, double unit) =>
        count <= tuning.Effort.ConcludesWithPolishUpTo
            ? polisher
                .Improve(
                    polish with
                    {
                        Centres = polisher.Interrupted ?? polish.Centres,
                    },
                    unit,
                    ConcludingSteps,
                    default,
                    ConcludingRounds
                )
                .Centres
            : polish.Centres;
}
