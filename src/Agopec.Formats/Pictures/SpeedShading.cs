using Agopec.Core.Distance.Waves;
using Agopec.Core.Problems;
using Agopec.Core.Problems.Speeds;

namespace Agopec.Formats.Pictures;

/// <summary>
/// The speed field as filled level bands, from yellow (slow) to blue (fast) as in the paper's figure 4. They stay sharp
/// in print.
/// </summary>
internal sealed class SpeedShading
{
    /// <summary>The places across the picture at which the speed is sampled.</summary>
    private const int Samples = 280;

    /// <summary>One metre a second, in km/h.</summary>
    private const double KilometresAnHour = 3.6;

    /// <summary>The times that the step between two samples is halved, to find where a level crosses it.</summary>
    private const int Halvings = 6;

    private static readonly string[] Colours =
    [
        "#f6d55c",
        "#f3e28a",
        "#e8edb0",
        "#d2e9c0",
        "#b6e0cb",
        "#99d3d4",
        "#86c6dc",
        "#7bb7de",
        "#74a7db",
        "#7097d4",
    ];

    public SpeedShading(Domain domain, Canvas canvas)
    {
        if (domain.Problem.Speed.IsConstant)
            return;
        // People know speeds over land in km/h.
        var (length, time) = (domain.Problem.Unit, domain.Problem.TimeUnit);
        var shown = length is null || time is null ? 1 : length.Metres / time.Seconds * KilometresAnHour;
        Title = length is null || time is null ? Title : "speed, km/h";

        var step = canvas.Bounds.Size / Samples;
        var origin = new Point(canvas.Bounds.Left - step, canvas.Bounds.Bottom - step);
        int columns = (int)(canvas.Bounds.Width / step) + 4;
        int rows = (int)(canvas.Bounds.Height / step) + 4;
        Point[] places =
        [
            .. Enumerable.Range(0, columns * rows).Select(k => origin + step * new Point(k % columns, k / columns)),
        ];
        var probe = new Probe().Read(domain.Field, places, slopes: false);
        double[] scales = [.. Enumerable.Range(0, rows).Select(row => domain.Chart.Scale(places[row * columns]))];
        double[] speeds = [.. places.Select((_, k) => 1 / probe.SlownessAt(k) / scales[k / columns])];
        var inside =
            domain.Problem.Crs == Crs.Plane
                ? []
                : speeds.Where((_, k) => domain.Region.Boundary.Contains(places[k])).ToArray();
        var (low, high) = inside.Length > 0 ? (inside.Min(), inside.Max()) : (domain.Slowest, domain.Fastest);

        for (var band = 0; band < Colours.Length; band++)
        {
            var level = Level(band);
            var lines = Contours.Around(0, 0, columns - 1, rows - 1, (x, y) =>
                band == 0 ? -1 : level - speeds[y * columns + x]
            );
            var path = canvas.Path(
                lines.Select(line =>
                    Array.ConvertAll(line, crossing => band == 0 ? origin + step * crossing : OnLevel(crossing, level))
                ),
                tolerance: 0.1
            );
            Layers.Add(new("speed", Colours[band], null) { Clipped = true, Paths = [path] });
            Legend.Add(new(Colours[band], shown * level, shown * Level(band + 1)));
        }

        // Between two samples the speed may jump, so the crossing is found by halving, and a road's edge stays
        // straight.
        Point OnLevel(Point crossing, double level)
        {
            var from = origin + step * new Point(Math.Floor(crossing.X), Math.Floor(crossing.Y));
            var to = origin + step * new Point(Math.Ceiling(crossing.X), Math.Ceiling(crossing.Y));
            var startsFast = IsFast(from);
            for (var halving = 0; halving < Halvings && startsFast != IsFast(to); halving++)
                (from, to) =
                    IsFast(0.5 * (from + to)) == startsFast ? (0.5 * (from + to), to) : (from, 0.5 * (from + to));
            return 0.5 * (from + to);

            bool IsFast(Point place) => 1 / domain.SlownessAt(place) / domain.Chart.Scale(place) > level;
        }

        double Level(int band) =>
            high > 25 * low
                ? low * Math.Pow(high / low, (double)band / Colours.Length)
                : low + (high - low) * band / Colours.Length;
    }

    /// <summary>What the legend's numbers are.</summary>
    public string Title { get; } = "speed";

    public List<Layer> Layers { get; } = [];

    public List<Swatch> Legend { get; } = [];
}
