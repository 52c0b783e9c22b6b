using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Paper;

namespace Agopec.Core.Search.Runs;

/// <summary>One run of the paper's AGOPEC-MCD: its steps 1 to 4. Step 5, the best of Iter runs, is the study.</summary>
internal sealed class AgopecMcd(Arena arena, int count) : FixedCountSearch
{
    private const long WorkPerStep = 2_000_000;
    private readonly Sweep sweep = Sweep.For(arena, count, quick: false);

    public override SearchState Step(SearchState state, CancellationToken stop) =>
        state.Stage == Stage.Start ? RandomCentres(state) : Iterate(state, stop);

    public override Point[] Salvage(SearchState state) => (state.Leader ?? RandomCentres(state).Leader!).Centres;

    /// <summary>Step 1.</summary>
    private SearchState RandomCentres(SearchState state)
    {
        var dice = new Dice(state.Dice);
        var given = (state.Given ?? []).Where(arena.Region.Boundary.Contains);
        var start = new Layout(
            [.. given.Concat(Enumerable.Range(0, count).Select(_ => arena.RandomPoint(dice))).Take(count)],
            double.MinValue,
            0
        );
        return state.Entering(Stage.Sweep) with { Dice = dice.State, Given = null, Current = start, Leader = start };
    }

    /// <summary>
    /// Steps 2 to 4, while R grows. R is the least of many radii and can stand still while the rest make room, so it is given
    /// some sweeps to grow in; and exact arithmetic would creep on for ever, so a gain must be large enough to count.
    /// </summary>
    private SearchState Iterate(SearchState state, CancellationToken stop)
    {
        var (patience, gain) =
            count == 1 && arena.Field is null ? (1, 1e-12)
            : arena.Field is null ? (20, 1e-4)
            : (8, 1e-3);
        var (leader, mark, idle, sweeps) = (state.Leader!, state.Current!.Radius, state.Idle, state.Sweeps);
        Point[] centres = [.. state.Current.Centres];
        for (long work = 0; work < WorkPerStep && idle < patience; work += sweep.Cost, sweeps++)
        {
            var radius = sweep.Apply(centres, stop);
            if (radius > leader.Radius)
                leader = new([.. centres], radius, 0);
            (mark, idle) = radius - mark > gain * Math.Abs(radius) ? (radius, 0) : (mark, idle + 1);
        }

        // Long runs show their progress each time the number of sweeps has doubled.
        var report = idle >= patience || int.Log2(sweeps) > int.Log2(state.Sweeps);
        return state with
        {
            Stage = idle >= patience ? Stage.Done : Stage.Sweep,
            Current = new(centres, mark, 0),
            Leader = leader,
            Idle = idle,
            Sweeps = sweeps,
            Candidate = report ? leader.Centres : null,
        };
    }
}
