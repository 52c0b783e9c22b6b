using Agopec.Core.Search.Paper;
using Agopec.Core.Search.Polishing;

namespace Agopec.Core.Search.Stages;

/// <summary>
/// On rough ground the springs miss the roads that wind, and leave some circles far too close. The paper's sweeps see
/// every road, and part those circles at a fraction of a polishing step's cost.
/// </summary>
internal sealed class SweepApartStage(Lazy<Sweep> sweep, PolishTuning polish) : HardeningStage
{
    private const int MostSweeps = 40;
    private const int ConcludingSweeps = 3;

    /// <summary>The sweeps end after this many in a row that gain less than this share of the radius.</summary>
    private const int Patience = 5;
    private const double LeastGain = 0.002;

    public override SearchState Step(SearchState state, SeededRandom random, CancellationToken stop)
    {
        var swept = Swept(state.Leader!.Centres, MostSweeps, stop);
        return state.Entering(Stage.Polish) with { Polish = polish.From(swept, LeastGain), Candidate = swept };
    }

    public override Point[] Conclude(SearchState state) => Swept(state.Leader!.Centres, ConcludingSweeps, default);

    private Point[] Swept(Point[] from, int sweeps, CancellationToken stop)
    {
        Point[] centres = [.. from];
        var best = from;
        var bestRadius = double.MinValue;
        var idle = 0;
        for (; sweeps > 0 && idle < Patience; sweeps--)
        {
            var radius = sweep.Value.Apply(centres, stop);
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
