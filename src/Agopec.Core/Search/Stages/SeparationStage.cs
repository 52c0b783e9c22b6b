using Agopec.Core.Search.Paper;
using Agopec.Core.Search.Polishing;

namespace Agopec.Core.Search.Stages;

/// <summary>
/// On rough ground the springs miss the roads that wind, and leave some circles far too close. The paper's iterations
/// see every road, and part those circles at a fraction of a polishing step's cost.
/// </summary>
internal sealed class SeparationStage(Lazy<PaperIteration> iteration, PolishTuning polish) : HardeningStage
{
    /// <summary>The most of the paper's iterations that separate a layout.</summary>
    private const int MostIterations = 40;

    /// <summary>The most of the paper's iterations that separate the layout of a run that is cut short.</summary>
    private const int ConcludingIterations = 3;

    /// <summary>The iterations end after this many in a row with no gain.</summary>
    private const int Patience = 5;

    /// <summary>The share of the radius that counts as a gain.</summary>
    private const double LeastGain = 0.002;

    public override PackingState Step(PackingState state, SeededRandom random, CancellationToken stop)
    {
        var separated = Separated(state.Leader!.Centres, MostIterations, stop);
        return state.Entering(Stage.Polish) with { Polish = polish.From(separated, LeastGain), Candidate = separated };
    }

    public override Point[] Conclude(PackingState state) =>
        Separated(state.Leader!.Centres, ConcludingIterations, default);

    private Point[] Separated(Point[] from, int iterations, CancellationToken stop)
    {
        Point[] centres = [.. from];
        var best = from;
        var bestRadius = double.MinValue;
        var idle = 0;
        for (; iterations > 0 && idle < Patience; iterations--)
        {
            var radius = iteration.Value.Apply(centres, stop);
            idle++;
            if (radius > bestRadius + LeastGain * Math.Abs(radius))
            {
                best = [.. centres];
                bestRadius = radius;
                idle = 0;
            }
        }

        return best;
    }
}
