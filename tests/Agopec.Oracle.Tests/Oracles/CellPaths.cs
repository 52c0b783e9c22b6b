namespace Agopec.Oracle.Tests.Oracles;

/// <summary>
/// Times from some sources over a grid of square cells, each with a cost or closed, by Dijkstra's search among nodes on
/// the open cells' edges. Paths pass between closed cells that touch at a corner. All are real, so times are a little
/// long: by about 0.2% with 16 nodes to an edge.
/// </summary>
internal sealed class CellPaths
{
    /// <summary>A place this close to a cell, in its sides, lies in it.</summary>
    private const double Rounding = 1e-6;

    /// <summary>The places that are tried along each side of a cell, in the search for the latest.</summary>
    private const int Samples = 9;

    private readonly double[,] costs;
    private readonly double side;
    private readonly int nodesPerEdge;
    private readonly Complex[] sources;
    private readonly double[] times;

    /// <param name="costs">By row and column, from the origin; not a number where closed.</param>
    /// <param name="side">The side of a cell.</param>
    /// <param name="sources">Where the paths begin.</param>
    /// <param name="nodesPerEdge">More are closer to the truth.</param>
    public CellPaths(double[,] costs, double side, Complex[] sources, int nodesPerEdge)
    {
        this.costs = costs;
        this.side = side;
        this.sources = sources;
        this.nodesPerEdge = nodesPerEdge;
        var start = Width * (costs.GetLength(0) * nodesPerEdge + 1);
        times = ShortestPaths
            .From(start, start + 1, node => node == start ? sources.SelectMany(LinksFrom) : LinksFrom(PlaceOf(node)))
            .Lengths;
    }

    private int Width => costs.GetLength(1) * nodesPerEdge + 1;

    private IEnumerable<(int Row, int Column)> OpenCells =>
        from row in Enumerable.Range(0, costs.GetLength(0))
        from column in Enumerable.Range(0, costs.GetLength(1))
        where IsOpen(row, column)
        select (row, column);

    /// <summary>The time to a place; infinite if it is in no open cell.</summary>
    public double Time(Complex place) =>
        CellsAt(place).Select(cell => TimeIn(cell, place)).DefaultIfEmpty(double.PositiveInfinity).Min();

    /// <summary>The time to the place that is reached last.</summary>
    public double Latest() => OpenCells.Max(LatestIn);

    /// <summary>The time to the nearest closed cell, or to the edge of the grid.</summary>
    public double TimeToWall()
    {
        var onWalls = OpenCells.SelectMany(Rim).Select(PlaceOf).Concat(sources.SelectMany(FeetOf)).Where(IsOnWall);
        return onWalls.Min(Time);

        bool IsOnWall(Complex place) => Around(place).Any(cell => !IsOpen(cell.Row, cell.Column));

        IEnumerable<Complex> FeetOf(Complex place) =>
            from cell in CellsAt(place)
            from step in (int[])[0, 1]
            from foot in (Complex[])
                [new((cell.Column + step) * side, place.Imaginary), new(place.Real, (cell.Row + step) * side)]
            select foot;
    }

    private double LatestIn((int Row, int Column) cell)
    {
        var corner = side * new Complex(cell.Column, cell.Row);
        var latest = corner + side * new Complex(0.5, 0.5);
        for (var window = side; window > side / 1000; window /= 5)
        {
            var middle = latest;
            latest = Enumerable
                .Range(0, Samples * Samples)
                .Select(k =>
                    middle
                    + window * new Complex(k % Samples / (Samples - 1.0) - 0.5, k / Samples / (Samples - 1.0) - 0.5)
                    - corner
                )
                .Select(offset =>
                    corner + new Complex(Math.Clamp(offset.Real, 0, side), Math.Clamp(offset.Imaginary, 0, side))
                )
                .MaxBy(place => TimeIn(cell, place));
        }
        return Time(latest);
    }

    private double TimeIn((int Row, int Column) cell, Complex place)
    {
        var cost = costs[cell.Row, cell.Column];
        var least = double.PositiveInfinity;
        foreach (var node in Rim(cell))
            least = Math.Min(least, times[node] + cost * (PlaceOf(node) - place).Magnitude);
        foreach (var source in sources.Where(source => CellsAt(source).Contains(cell)))
            least = Math.Min(least, cost * (source - place).Magnitude);
        return least;
    }

    private IEnumerable<(int To, double Length)> LinksFrom(Complex place) =>
        from cell in CellsAt(place)
        from node in Rim(cell)
        select (node, costs[cell.Row, cell.Column] * (PlaceOf(node) - place).Magnitude);

    private IEnumerable<int> Rim((int Row, int Column) cell)
    {
        var corner = (cell.Row * Width + cell.Column) * nodesPerEdge;
        for (var k = 0; k < nodesPerEdge; k++)
        {
            yield return corner + k;
            yield return corner + nodesPerEdge + k * Width;
            yield return corner + nodesPerEdge * Width + k + 1;
            yield return corner + (k + 1) * Width;
        }
    }

    private Complex PlaceOf(int node) => side / nodesPerEdge * new Complex(node % Width, node / Width);

    private IEnumerable<(int Row, int Column)> CellsAt(Complex place) =>
        Around(place).Where(cell => IsOpen(cell.Row, cell.Column));

    private IEnumerable<(int Row, int Column)> Around(Complex place) =>
        from row in Span(place.Imaginary / side)
        from column in Span(place.Real / side)
        select (row, column);

    private static int[] Span(double at) =>
        ((int)Math.Floor(at - Rounding), (int)Math.Floor(at + Rounding)) is var (low, high) && low < high
            ? [low, high]
            : [low];

    private bool IsOpen(int row, int column) =>
        row >= 0
        && column >= 0
        && row < costs.GetLength(0)
        && column < costs.GetLength(1)
        && !double.IsNaN(costs[row, column]);
}
