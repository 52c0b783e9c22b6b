using Agopec.Core.Search.Polishing;

namespace Agopec.Core.Search.Stages;

/// <summary>Polishes until the circles jam or the steps run out.</summary>
internal sealed class PolishStage(Polisher polisher, int count, double effort, SearchTuning tuning) : SearchStage
{
    /// <summary>Newton steps between two checkpoints; half as many above this count.</summary>
    private const int StepsPerCheckpoint = 8;
    private const int SlowAbove = 2000;
    private const int ConcludingSteps = 24;

    public override SearchState Step(SearchState state, SeededRandom random, CancellationToken stop)
    {
        var steps = count > SlowAbove ? StepsPerCheckpoint / 2 : StepsPerCheckpoint;
        var polish = polisher.Improve(state.Polish!, state.Unit, steps, stop);
        var large = count > tuning.Effort.LargeCount;
        var done = polish.Done || polish.Steps >= tuning.Polish.MostSteps(effort, large);
        var reports = done || large || tuning.Polish.ReportsEveryStep;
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
            ? polisher.Improve(polish, unit, ConcludingSteps, default).Centres
            : polish.Centres;
}
