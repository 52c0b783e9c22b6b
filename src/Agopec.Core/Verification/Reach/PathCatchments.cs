using Agopec.Core.Distance.Networks;

namespace Agopec.Core.Verification.Reach;

/// <summary>
/// Catchments under a varying speed, or round obstacles. A place counts only if a real path gets there in time.
/// </summary>
internal sealed class PathCatchments : Catchments
{
    /// <summary>The share by which the grid's paths are taken to be too long at most.</summary>
    private const double GridError = 0.08;

    /// <summary>Up to this many places of demand, the path to each doubtful one is shortened.</summary>
    private const int MostShortened = 10_000;

    /// <summary>The gain, as a share of a path's time, that is too small to shorten it further for.</summary>
    private const double Tolerance = 1e-4;

    private readonly TimeGrid grid;

    /// <summary>For each node, the places of demand that it leads straight to, and the times to them.</summary>
    private readonly SparseRows<(int Place, float Time)> exits;
    private readonly Lazy<TimeWave> fromFixed;

    public PathCatchments(TimeGrid grid)
        : base(grid.Paths.Domain)
    {
        this.grid = grid;
        List<(int Node, (int, float) Exit)> all = [];
        List<(int Node, double Time)> found = [];
        foreach (var place in Enumerable.Range(0, Demand.Places.Length).Where(place => Demand.IsOnPaths[place]))
        {
            grid.Exits(Demand.Places[place], found);
            foreach (var (node, time) in found)
                all.Add((node, (place, MathF.BitIncrement((float)time))));
        }

        exits = new(grid.Count, all);
        fromFixed = new(() =>
        {
            var wave = new TimeWave(grid);
            wave.Run(Domain.Fixed, Horizon);
            return wave;
        });
    }

    private double Horizon => Limit * (1 + GridError);

    protected override Catchment MeasureFixed() => Collect(fromFixed.Value, Domain.Fixed);

    protected override Catchment Measure(Point centre)
    {
        Point[] start = [Domain.StartOf(centre)];
        var wave = grid.SpareWaves.TryTake(out var spare) ? spare : new(grid);
        wave.Run(start, Horizon, Domain.Fixed.Length > 0 ? fromFixed.Value.Times : null);
        var catchment = Collect(wave, start);
        grid.SpareWaves.Add(wave);
        return catchment;
    }

    private Catchment Collect(TimeWave wave, Point[] centres)
    {
        HashSet<int> sure = [];
        HashSet<int> doubtful = [];
        foreach (var node in wave.Reached)
        {
            foreach (var (place, time) in exits[node])
                (wave.Times[node] + time <= Limit ? sure : doubtful).Add(place);
        }

        // Close to a centre, the way by a node can be a long way round.
        foreach (var centre in centres)
        {
            foreach (var node in grid.Around(centre, TimeWave.EntryReach))
            {
                foreach (var (place, _) in exits[node])
                {
                    if (!sure.Contains(place) && grid.Paths.Time(centre, Demand.Places[place]) <= Limit)
                        sure.Add(place);
                }
            }
        }

        doubtful.ExceptWith(sure);
        if (Demand.Places.Length > MostShortened)
            return new([.. sure], [.. doubtful]);

        var shortener = new Shortener(grid.Paths);
        return new(
            [.. sure, .. doubtful.Where(place => IsReachedWhenShortened(shortener, wave, Demand.Places[place]))],
            []
        );
    }

    private bool IsReachedWhenShortened(Shortener shortener, TimeWave wave, Point place)
    {
        var way = wave.WayBack(wave.To(place).Node).Prepend(place);
        return shortener.Shorten(
                Distance.Geodesics.Polyline.WithoutRepeats([.. way]),
                toWall: false,
                grid.Blocks.Side / 2,
                Tolerance,
                Limit,
                (_, time) => time <= Limit
            ) <= Limit;
    }
}
