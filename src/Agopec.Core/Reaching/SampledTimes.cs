using Agopec.Core.Distance.Waves;
using Agopec.Core.Verification.Reach;

namespace Agopec.Core.Reaching;

/// <summary>
/// Times to the nearest centre on a lattice over a box of the chart, and the outlines that maps draw from them.
/// </summary>
internal sealed class SampledTimes
{
    /// <summary>
    /// A place that nothing reaches counts as this many times as far as any level, so outlines keep close to those that
    /// are reached.
    /// </summary>
    private const double Unreached = 3;

    private readonly Point origin;
    private readonly double step;
    private readonly int columns;
    private readonly int rows;
    private readonly (int Centre, double Time)[] samples;

    /// <param name="map">The times.</param>
    /// <param name="box">The box.</param>
    /// <param name="across">The samples along its longer side.</param>
    public SampledTimes(TimeMap map, Box box, int across)
    {
        step = box.Size / across;
        origin = new(box.Left - step / 2, box.Bottom - step / 2);
        (columns, rows) = ((int)(box.Width / step) + 3, (int)(box.Height / step) + 3);
        samples =
        [
            .. Enumerable
                .Range(0, columns * rows)
                .Select(sample => map.At(Inside(PlaceOf(new(sample % columns, sample / columns))))),
        ];

        Point Inside(Point place) =>
            new(
                Math.Clamp(place.X, box.Left + step / 9, box.Right - step / 9),
                Math.Clamp(place.Y, box.Bottom + step / 9, box.Top - step / 9)
            );
    }

    /// <summary>The isochrone: the rings around all that is reached within a time.</summary>
    public List<Point[]> Within(double time) => Outlines(new(0, 0, columns - 1, rows - 1), time, _ => true);

    /// <summary>For each of so many centres, the rings around what it reaches first and within a time.</summary>
    public IEnumerable<List<Point[]>> Catchments(int count, double time)
    {
        var own = Enumerable
            .Range(0, samples.Length)
            .Where(sample => samples[sample].Time <= time)
            .ToLookup(sample => samples[sample].Centre, sample => new Point(sample % columns, sample / columns));
        return Enumerable
            .Range(0, count)
            .Select(centre =>
                own.Contains(centre) ? Outlines(Box.Around(own[centre]).Grown(1), time, other => other == centre) : []
            );
    }

    private Point PlaceOf(Point sample) => origin + step * sample;

    private List<Point[]> Outlines(Box window, double time, Func<int, bool> isOwn)
    {
        var lines = Contours.Around(
            (int)Math.Max(0, window.Left),
            (int)Math.Max(0, window.Bottom),
            (int)Math.Min(columns - 1, window.Right),
            (int)Math.Min(rows - 1, window.Top),
            Lateness
        );
        return lines.ConvertAll(line => Array.ConvertAll(line, PlaceOf));

        // Mirrored on another centre's side, so that two catchments meet on one line.
        double Lateness(int column, int row)
        {
            var (centre, own) = samples[row * columns + column];
            var late = Math.Min(own, Unreached * time) - time;
            return isOwn(centre) ? late : Math.Abs(late);
        }
    }
}
