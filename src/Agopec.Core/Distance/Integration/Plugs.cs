namespace Agopec.Core.Distance.Integration;

/// <summary>
/// Closes the way between two slow cells that touch at a corner. Each of the two fast cells there gives up a triangle
/// to the wall, so that the wall is nowhere thinner than a cell. A diagonal road is left open: it is told from a wall
/// by which of the two is the thin one.
/// </summary>
/// <remarks>Points are in units of their cell. Corner k lies at (k % 2, k / 2).</remarks>
internal sealed class Plugs
{
    /// <summary>The length of a triangle's short sides, which makes its long one 1.</summary>
    private const double Leg = 0.7071067811865476;

    /// <summary>Cells that differ by less than this factor are not a wall and its ground.</summary>
    private const double LeastContrast = 1.5;

    /// <summary>A line of fast cells takes up to this many of the 16 around a corner.</summary>
    private const int MostRoadCells = 6;

    private readonly double[] slowness;
    private readonly Func<int, bool> isClosed;
    private readonly int columns;
    private readonly int rows;

    /// <summary>For each cell, a bit for each corner that has a triangle.</summary>
    private readonly byte[] corners;

    /// <param name="slowness">Each cell's, row by row.</param>
    /// <param name="isClosed">Whether no path enters a cell. Such a cell is a wall, whatever its slowness.</param>
    /// <param name="columns">The raster's columns.</param>
    /// <param name="rows">The raster's rows.</param>
    /// <param name="leavesOpen">Whether to plug nothing, as GIS cost tools do.</param>
    public Plugs(double[] slowness, Func<int, bool> isClosed, int columns, int rows, bool leavesOpen)
    {
        this.slowness = slowness;
        this.isClosed = isClosed;
        this.columns = columns;
        this.rows = rows;
        corners = new byte[slowness.Length];
        for (var row = 1; row < rows && !leavesOpen; row++)
        {
            for (var column = 1; column < columns; column++)
            {
                var upperRight = row * columns + column;
                PlugIfPinched(column, row, upperRight, 0);
                PlugIfPinched(column, row, upperRight - 1, 1);
            }
        }
    }

    public bool Any { get; private set; }

    public bool IsIn(int cell) => corners[cell] != 0;

    /// <summary>The greatest slowness in a cell, with its triangles.</summary>
    public double Slowest(int cell)
    {
        var slowest = slowness[cell];
        for (var corner = 0; corner < 4; corner++)
            slowest = Has(cell, corner) ? Math.Max(slowest, Wall(cell, corner)) : slowest;
        return slowest;
    }

    /// <summary>The mean slowness along a segment in a cell.</summary>
    public double MeanSlowness(int cell, Point enter, Point exit)
    {
        Span<double> shares = [0, 1, 1, 1, 1, 1];
        for (var corner = 0; corner < 4; corner++)
            shares[corner + 1] = Crossing(cell, corner, enter, exit) ?? 1;
        shares.Sort();
        var mean = 0.0;
        for (var piece = 0; shares[piece] < 1; piece++)
        {
            var middle = enter + (shares[piece] + shares[piece + 1]) / 2 * (exit - enter);
            mean += (shares[piece + 1] - shares[piece]) * SlownessAt(cell, middle);
        }
        return mean;
    }

    /// <summary>
    /// Where a segment in a cell crosses the long side of a triangle, in order, with that side's direction.
    /// </summary>
    public IEnumerable<(double Share, Point Side)> Crossings(int cell, Point enter, Point exit) =>
        from corner in Enumerable.Range(0, 4)
        let share = Crossing(cell, corner, enter, exit)
        where share is not null
        orderby share
        select (share.Value, Side(corner));

    /// <summary>The direction of a triangle's long side, if the point lies on one.</summary>
    public Point? SideThrough(int cell, Point place)
    {
        for (var corner = 0; corner < 4; corner++)
        {
            if (Has(cell, corner) && Math.Abs(Depth(corner, place)) < 1e-9)
                return Side(corner);
        }
        return null;
    }

    private static Point Side(int corner) => new(1, corner is 0 or 3 ? -1 : 1);

    /// <summary>Positive inside a corner's triangle.</summary>
    private static double Depth(int corner, Point place) =>
        Leg - Math.Abs(place.X - corner % 2) - Math.Abs(place.Y - corner / 2);

    private bool Has(int cell, int corner) => (corners[cell] >> corner & 1) == 1;

    private static int Across(int corner) => corner % 2 * 2 - 1;

    private int Beyond(int corner) => (corner / 2 * 2 - 1) * columns;

    /// <summary>The faster of the two cells that touch each other at this corner of a cell.</summary>
    private double Wall(int cell, int corner) =>
        Math.Min(Hindrance(cell + Across(corner)), Hindrance(cell + Beyond(corner)));

    private double Hindrance(int cell) => isClosed(cell) ? double.PositiveInfinity : slowness[cell];

    private double? Crossing(int cell, int corner, Point enter, Point exit)
    {
        var first = Depth(corner, enter);
        var last = Depth(corner, exit);
        return Has(cell, corner) && first * last < 0 ? first / (first - last) : null;
    }

    private double SlownessAt(int cell, Point place)
    {
        var slowest = slowness[cell];
        for (var corner = 0; corner < 4; corner++)
        {
            if (Has(cell, corner) && Depth(corner, place) > 1e-10)
                slowest = Math.Max(slowest, Wall(cell, corner));
        }
        return slowest;
    }

    private void PlugIfPinched(int column, int row, int cell, int corner)
    {
        var opposite = cell + Across(corner) + Beyond(corner);
        var ground = Math.Max(Hindrance(cell), Hindrance(opposite));
        var wall = Wall(cell, corner);

        // Two closed cells need no plug, since the barriers shut the way between them.
        if (double.IsInfinity(wall))
            return;
        if (wall < LeastContrast * ground || FasterAround(column, row, Math.Sqrt(wall * ground)) <= MostRoadCells)
            return;
        corners[cell] |= (byte)(1 << corner);
        corners[opposite] |= (byte)(1 << (3 - corner));
        Any = true;
    }

    private int FasterAround(int column, int row, double threshold)
    {
        var faster = 0;
        for (var k = 0; k < 16; k++)
        {
            var x = Math.Clamp(column - 2 + k % 4, 0, columns - 1);
            var y = Math.Clamp(row - 2 + k / 4, 0, rows - 1);
            faster += Hindrance(y * columns + x) < threshold ? 1 : 0;
        }
        return faster;
    }
}
