using System.Runtime.CompilerServices;

namespace Agopec.Core.Distance.Integration;

/// <summary>Goes through the blocks that a segment crosses, in order. The outermost blocks reach on for ever.</summary>
internal struct CellWalk
{
    private readonly double[] xs;
    private readonly double[] ys;
    private readonly Point start;
    private readonly Point perLength;
    private readonly int columnStep;
    private readonly int rowStep;
    private double nextColumnAt;
    private double nextRowAt;
    private bool begun;

    [MethodImpl(Lanes.Inline)]
    public CellWalk(Blocks blocks, Point from, Point to)
    {
        xs = blocks.Xs;
        ys = blocks.Ys;
        start = from;
        perLength = new(1 / (to.X - from.X), 1 / (to.Y - from.Y));
        columnStep = (to.X > from.X ? 1 : 0) - (to.X < from.X ? 1 : 0);
        rowStep = (to.Y > from.Y ? 1 : 0) - (to.Y < from.Y ? 1 : 0);
        (Column, Row) = blocks.Holding(from);
        nextColumnAt = Leaves(xs, Column, columnStep, start.X, perLength.X);
        nextRowAt = Leaves(ys, Row, rowStep, start.Y, perLength.Y);
    }

    public int Column { get; private set; }

    public int Row { get; private set; }

    /// <summary>The shares of the segment at which it enters and leaves this block. They may be equal.</summary>
    public double Enters { get; private set; }

    public double Exits { get; private set; }

    /// <summary>Whether it came into this block through an upright line.</summary>
    public bool CrossedUpright { get; private set; }

    [MethodImpl(Lanes.Inline)]
    public bool MoveNext()
    {
        if (Exits >= 1)
            return false;
        CrossedUpright = nextColumnAt <= nextRowAt;
        if (begun && CrossedUpright)
        {
            Column += columnStep;
            nextColumnAt = Leaves(xs, Column, columnStep, start.X, perLength.X);
        }
        else if (begun)
        {
            Row += rowStep;
            nextRowAt = Leaves(ys, Row, rowStep, start.Y, perLength.Y);
        }
        begun = true;
        Enters = Exits;
        Exits = double.MaxNative(Enters, double.MinNative(double.MinNative(nextColumnAt, nextRowAt), 1));
        return true;
    }

    [MethodImpl(Lanes.Inline)]
    private static double Leaves(double[] lines, int interval, int step, double origin, double perLength)
    {
        var line = step > 0 ? interval + 1 : interval;
        var never = step == 0 || line == 0 || line == lines.Length - 1;
        return never ? double.PositiveInfinity : (lines[line] - origin) * perLength;
    }
}
