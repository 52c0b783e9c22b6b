using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Paper;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Questions.Methods;

/// <summary>One run of the paper's AGOPEC-MCD: its steps 1 to 4. Step 5, the best of Iter runs, is the study.</summary>
internal sealed class AgopecMcd(Domain domain, PaperIteration iteration, int count) : FixedCountSearch
{
    /// <summary>The work in one step, which is between two checkpoints.</summary>
    private const long WorkPerStep = 2_000_000;

    public override Point[] Conclude(PackingState state) =>
        (state.Leader ?? RandomCentres(state, new(state.RandomState), default).Leader!).Centres;

    protected override StageStep<PackingState> StepOf(Stage stage) => stage == Stage.Start ? RandomCentres : Iterate;

    /// <summary>Step 1.</summary>
    private PackingState RandomCentres(PackingState state, SeededRandom random, CancellationToken stop)
    {
        var given = (state.Given ?? []).Where(domain.Region.Boundary.Contains);
        var drawn = Enumerable.Range(0, count).Select(_ => domain.RandomPoint(random));
        var start = new Layout([.. given.Concat(drawn).Take(count)], double.MinValue, 0);
        return state.Entering(Stage.Iterate) with { Given = null, Current = start, Leader = start };
    }

    /// <summary>
    /// Steps 2 to 4, while R grows. R is the least of many radii and can stand still while the rest make room, so it is
    /// given some iterations to grow in; and exact arithmetic would creep on for ever, so a gain must be large enough
    /// to count.
    /// </summary>
    private PackingState Iterate(PackingState state, SeededRandom random, CancellationToken stop)
    {
        var (patience, leastGain) = iteration.Patience;
        var leader = state.Leader!;
        var radiusAtLastGain = state.Current!.Radius;
        var idle = state.Idle;
        var iterations = state.PaperIterations;
        Point[] centres = [.. state.Current.Centres];
        for (long work = 0; work < WorkPerStep && idle < patience; work += iteration.Cost)
        {
            var radius = iteration.Apply(centres, stop);
            iterations++;
            idle++;
            if (radius > leader.Radius)
                leader = new([.. centres], radius, 0);
            if (radius - radiusAtLastGain > leastGain * Math.Abs(radius))
            {
                radiusAtLastGain = radius;
                idle = 0;
            }
        }

        // Long runs show their progress each time the number of iterations has doubled.
        var done = idle >= patience;
        var reports = done || int.Log2(iterations) > int.Log2(state.PaperIterations);
        return state with
        {
            Stage = done ? Stage.Done : Stage.Iterate,
            Current = new(centres, radiusAtLastGain, 0),
            Leader = leader,
            Idle = idle,
            PaperIterations = iterations,
            Candidate = reports ? leader.Centres : null,
        };
    }
}
