using Agopec.Core.Problems;
using Agopec.Core.Problems.Speeds;

namespace Agopec.Core.Distance.Waves;

/// <summary>
/// The lines that pictures show, on the chart: the circles' true fronts, the Dirichlet cells, and the waves inside the
/// cells.
/// </summary>
internal sealed class Fronts
{
    /// <summary>
    /// The share by which the waves' time at a ray's end may differ from the ray's own, for the ray to stand.
    /// </summary>
    private const double RayTolerance = 0.02;

    private static readonly GridResolution Resolution = new(
        LeastNodes: 100_000,
        NodesPerCircle: 200,
        FeaturesPerStep: 2,
        MostNodes: 500_000
    );

    private readonly Domain domain;
    private readonly Point[] centres;
    private readonly DirichletCells cells;
    private readonly WaveGrid grid;
    private readonly (int Left, int Bottom, int Right, int Top)[] windows;

    public Fronts(Domain domain, WaveGrids grids, Point[] centres)
    {
        this.domain = domain;
        this.centres = centres;
        grid = grids.For(centres.Length, Resolution);
        cells = new(domain, grid);
        cells.Split(centres, default);
        windows = [.. centres.Select(_ => (int.MaxValue, int.MaxValue, -1, -1))];
        for (var node = 0; node < grid.Slowness.Length; node++)
        {
            var owner = cells.Waves.Owner[node];
            if (owner == FastMarching.Nobody)
                continue;
            var x = node % grid.Columns;
            var y = node / grid.Columns;
            var (left, bottom, right, top) = windows[owner];
            windows[owner] = (
                Math.Min(left, x - 1),
                Math.Min(bottom, y - 1),
                Math.Max(right, x + 1),
                Math.Max(top, y + 1)
            );
        }
    }

    /// <summary>
    /// For each circle, the closed lines around the points within <paramref name="radius"/> of its centre. If
    /// <paramref name="trustRays"/>, rays give them exactly where the waves confirm that no ray has been overtaken;
    /// elsewhere they are level lines of the waves.
    /// </summary>
    public List<Point[]>[] Circles(double radius, bool trustRays) =>
        [.. Enumerable.Range(0, centres.Length).Select(circle => Circle(circle, radius, trustRays))];

    /// <summary>The outline of every cell. It runs a little outside the region, and should be clipped to it.</summary>
    public List<Point[]> Cells()
    {
        var distances = new Dictionary<int, double>();
        foreach (var (here, there) in cells.Borders.Concat(cells.Borders.Select(border => (border.There, border.Here))))
            distances[here] = Math.Min(distances.GetValueOrDefault(here, grid.Step), cells.BorderDistance(here, there));
        return
        [
            .. Enumerable
                .Range(0, centres.Length)
                .SelectMany(circle =>
                    Lines(circle, (node, own) =>
                        (own ? -1 : 1) * (distances.GetValueOrDefault(node, grid.Step) + 1e-9 * grid.Step)
                    )
                ),
        ];
    }

    /// <summary>
    /// The fronts of BWI and BWO in every cell at these times. This overwrites the waves that the other lines are taken
    /// from.
    /// </summary>
    public List<Point[]> BorderFronts(IEnumerable<double> times)
    {
        new BorderWaves(domain, cells).Release(default);
        return
        [
            .. times.SelectMany(time =>
                Enumerable
                    .Range(0, centres.Length)
                    .SelectMany(circle =>
                        Lines(circle, (node, own) =>
                            own && double.IsFinite(cells.Waves.Time[node]) ? time - cells.Waves.Time[node] : time
                        )
                    )
            ),
        ];
    }

    private List<Point[]> Circle(int circle, double radius, bool trustRays)
    {
        var rays = Rays.Front(domain.Field, centres[circle], radius, centres.Length > 500 ? 32 : 96);
        if (trustRays && Array.TrueForAll(rays, end => Confirmed(end, radius)))
            return [rays];
        var lines = Lines(circle, Lateness);
        return lines.Count > 0 ? lines : [rays];

        double Lateness(int node, bool own)
        {
            return (own ? cells.Waves.Time[node] : TimeBeyond(circle, node) ?? radius + grid.Step * grid.Slowness[node])
                - radius;
        }
    }

    /// <summary>
    /// A circle's own time at a node just outside its cell, carried on in a straight line; null further out. So its
    /// outline has no kink where it touches another.
    /// </summary>
    private double? TimeBeyond(int circle, int node)
    {
        var (owners, times) = (cells.Waves.Owner, cells.Waves.Time);
        int[] strides = [1, -1, grid.Columns, -grid.Columns];
        var inward = strides.Where(stride =>
            (uint)(node + 2 * stride) < owners.Length
            && owners[node + stride] == circle
            && owners[node + 2 * stride] == circle
        );
        return owners[node] == FastMarching.Nobody
            ? null
            : inward.Average(stride => (double?)(2 * times[node + stride] - times[node + 2 * stride]));
    }

    private bool Confirmed(Point end, double radius)
    {
        if (!end.IsFinite)
            return false;
        var node = grid.Nearest(end);
        return cells.Waves.Owner[node] == FastMarching.Nobody
            || Math.Abs(cells.Waves.TimeNear(node, end) / radius - 1) < RayTolerance;
    }

    private List<Point[]> Lines(int circle, Func<int, bool, double> value)
    {
        var (left, bottom, right, top) = windows[circle];
        return right < 0
            ? []
            : Contours
                .Around(left, bottom, right, top, (x, y) =>
                    value(y * grid.Columns + x, cells.Waves.Owner[y * grid.Columns + x] == circle)
                )
                .ConvertAll(line => Array.ConvertAll(line, p => grid.Origin + grid.Step * p));
    }
}
