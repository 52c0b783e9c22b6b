using System.Runtime.CompilerServices;

namespace Agopec.Core.Distance.Integration;

/// <summary>A grid of boxes between upright and level lines, which need not be evenly spaced.</summary>
internal sealed class Blocks(double[] xs, double[] ys)
{
    /// <summary>For each column and each row, 1 / its width.</summary>
    public double[] PerWidths { get; } = Reciprocals(xs);
    public double[] PerHeights { get; } = Reciprocals(ys);

    public double[] Xs => xs;

    public double[] Ys => ys;

    public int Columns => xs.Length - 1;

    public int Rows => ys.Length - 1;

    public int Count => Columns * Rows;

    public Box Bounds => new(xs[0], ys[0], xs[^1], ys[^1]);

    /// <summary>The longest side of any block.</summary>
    public double Side { get; } = Math.Max(LongestStep(xs), LongestStep(ys));

    /// <summary>Nearly square blocks over a box, with at most this side.</summary>
    public static Blocks Over(Box bounds, double side) =>
        new(Divided([bounds.Left, bounds.Right], side), Divided([bounds.Bottom, bounds.Top], side));

    /// <summary>The interval between two lines that holds a value; past either end, the outermost.</summary>
    [MethodImpl(Lanes.Inline)]
    public static int Interval(double[] lines, double value)
    {
        var last = lines.Length - 2;
        var guess = (value - lines[0]) * ((last + 1) / (lines[^1] - lines[0]));
        var interval = guess > 0 ? double.ConvertToIntegerNative<int>(double.MinNative(guess, last)) : 0;
        while (interval > 0 && value < lines[interval])
            interval--;
        while (interval < last && value >= lines[interval + 1])
            interval++;
        return interval;
    }

    /// <summary>The blocks that meet a box, each cut into equal parts with at most this side.</summary>
    public Blocks Within(Box bounds, double side) =>
        new(
            Divided(Between(xs, bounds.Left, bounds.Right), side),
            Divided(Between(ys, bounds.Bottom, bounds.Top), side)
        );

    /// <summary>Blocks that are so many of these across.</summary>
    public Blocks Merged(int across) => new(EveryNth(xs, across), EveryNth(ys, across));

    /// <summary>These blocks, with the outermost stretched where a box overhangs them.</summary>
    public Blocks Covering(Box bounds) =>
        new(
            [Math.Min(xs[0], bounds.Left), .. xs[1..^1], Math.Max(xs[^1], bounds.Right)],
            [Math.Min(ys[0], bounds.Bottom), .. ys[1..^1], Math.Max(ys[^1], bounds.Top)]
        );

    public Box BoxOf(int column, int row) => new(xs[column], ys[row], xs[column + 1], ys[row + 1]);

    [MethodImpl(Lanes.Inline)]
    public (int Column, int Row) Holding(Point place) => (Interval(xs, place.X), Interval(ys, place.Y));

    /// <summary>The point so many blocks from the lower left corner.</summary>
    public Point At(double columns, double rows) => new(Along(xs, columns), Along(ys, rows));

    private static double Along(double[] lines, double steps)
    {
        var whole = (int)steps;
        return whole == steps ? lines[whole] : lines[whole] + (steps - whole) * (lines[whole + 1] - lines[whole]);
    }

    private static double[] EveryNth(double[] lines, int stride) =>
        [.. lines.Where((_, k) => k % stride == 0 || k == lines.Length - 1)];

    private static double[] Reciprocals(double[] lines) =>
        [.. lines.Zip(lines.Skip(1), (low, high) => 1 / (high - low))];

    private static double LongestStep(double[] lines) => lines.Zip(lines.Skip(1), (low, high) => high - low).Max();

    private static double[] Between(double[] lines, double low, double high)
    {
        var rounding = 1e-9 * (high - low);
        return lines[Interval(lines, low + rounding)..(Interval(lines, high - rounding) + 2)];
    }

    private static double[] Divided(double[] lines, double side)
    {
        List<double> divided = [];
        foreach (var (low, high) in lines.Zip(lines.Skip(1)))
        {
            var parts = (int)Math.Ceiling((high - low) / side * (1 - 1e-9));
            divided.AddRange(Enumerable.Range(0, parts).Select(part => low + (high - low) * part / parts));
        }
        return [.. divided, lines[^1]];
    }
}
