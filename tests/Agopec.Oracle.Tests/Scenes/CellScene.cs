using NetTopologySuite.Geometries;

namespace Agopec.Oracle.Tests.Scenes;

/// <summary>How a scene's speed is spelt.</summary>
public enum Ground
{
    /// <summary>A raster of very different costs, with open corners.</summary>
    Gis,

    /// <summary>Such a raster, read by cells. No two slow cells touch at a corner.</summary>
    Cells,

    /// <summary>A raster of one cost, blended.</summary>
    Blended,

    /// <summary>A formula with a jump along a line of the grid.</summary>
    Jump,

    /// <summary>A smooth formula of one speed.</summary>
    Even,
}

/// <summary>How a scene's obstacles are spelt.</summary>
public enum Obstruction
{
    None,
    EmptyCell,
    ZeroSpeed,
    Hole,
    InnerRing,
}

/// <summary>
/// A few unit cells of land with rectangles that no path enters. A hole or an inner ring may end on the cells' edges,
/// or half way between them.
/// </summary>
/// <param name="Problem">The problem, with no question.</param>
/// <param name="Costs">The cost in each quarter of a cell, by row and column; not a number where closed.</param>
internal sealed record CellScene(Problem Problem, double[,] Costs)
{
    /// <summary>The side of an entry of <see cref="Costs"/>.</summary>
    public const double Side = 0.5;

    private static readonly double[] CellCosts = [1, 1, 1, 2, 5, 30];

    /// <summary>The cost in each whole cell, with no obstacles.</summary>
    private double[,] RasterCosts { get; init; } = new double[0, 0];

    public static CellScene Draw(Random dice, Ground ground, Obstruction obstruction) =>
        Draws.Until(
            () => Attempt(dice, ground, obstruction),
            scene =>
                scene.IsInOnePiece()
                && (ground == Ground.Gis || !(HasPinch(scene.Costs) || HasPinch(scene.RasterCosts)))
        );

    /// <summary>A place on the land: anywhere, or in the middle or on the edge of a cell.</summary>
    public Complex Place(Random dice)
    {
        var (row, column) = Draws.Until(
            () => (dice.Next(Costs.GetLength(0)), dice.Next(Costs.GetLength(1))),
            cell => IsOpen(cell.Item1, cell.Item2)
        );
        return Side
            * (
                new Complex(column, row)
                + dice.OneOf(dice.InSquare(0.1, 0.9), dice.InSquare(0.1, 0.9), new(0.5, 0.5), new(0, 0.5))
            );
    }

    private static CellScene Attempt(Random dice, Ground ground, Obstruction obstruction)
    {
        var (rows, columns) = (dice.Next(3, 6), dice.Next(3, 6));
        var (level, above) = (dice.Next(1, rows), dice.OneOf(0.2, 4));
        var cells = Filled(rows, columns, (row, _) => ground switch
            {
                Ground.Gis or Ground.Cells => dice.OneOf(CellCosts),
                Ground.Jump => row < level ? 1 : above,
                _ => 1,
            });
        var closed = Enumerable
            .Range(0, obstruction == Obstruction.None ? 0 : dice.Next(1, 4))
            .Select(_ => Obstacle())
            .ToList();
        bool IsClosed(double x, double y) => closed.Exists(box => box.Contains(x, y));

        // The library takes a grid's top row first.
        var stopping = obstruction == Obstruction.ZeroSpeed ? 0 : double.NaN;
        var speeds = Filled(rows, columns, (fromTop, column) =>
            obstruction is Obstruction.EmptyCell or Obstruction.ZeroSpeed
            && IsClosed(column + 0.5, rows - fromTop - 0.5)
                ? stopping
                : 1 / cells[rows - 1 - fromTop, column]
        );
        var speed = ground switch
        {
            Ground.Gis => Speed.Grid(speeds, default, new(1, 1), sampling: Sampling.Gis),
            Ground.Cells => Speed.Grid(speeds, default, new(1, 1), sampling: Sampling.Cells),
            Ground.Blended => Speed.Grid(speeds, default, new(1, 1)),
            Ground.Jump => Speed.Formula(
                Invariant($"1 + {(1 / above - 1) / 2} * (1 + (y - {level}) / abs(y - {level}))")
            ),
            _ => Speed.Formula("1 + 1e-12 * x"),
        };
        var factory = new GeometryFactory();
        var whole = factory.ToGeometry(new Envelope(0, columns, 0, rows));
        var land =
            obstruction == Obstruction.InnerRing
                ? closed.Aggregate(whole, (left, box) => left.Difference(factory.ToGeometry(box)))
                : whole;
        var problem = ProblemFile.Parse($$$"""{"container": {"wkt": "{{{land.AsText()}}}"}, "crs": "plane"}""") with
        {
            Speed = speed,
            Holes =
                obstruction == Obstruction.Hole
                    ? closed.ConvertAll(box => Shape.Rectangle(box.MinX, box.MinY, box.MaxX, box.MaxY))
                    : [],
        };
        return new(
            problem,
            Filled(2 * rows, 2 * columns, (row, column) =>
                IsClosed((column + 0.5) * Side, (row + 0.5) * Side) ? double.NaN : cells[row / 2, column / 2]
            )
        )
        {
            RasterCosts = cells,
        };

        Envelope Obstacle()
        {
            var step = obstruction is Obstruction.Hole or Obstruction.InnerRing && dice.Chance(0.5) ? Side : 1;
            var inset = obstruction == Obstruction.InnerRing ? 1 : 0;
            var (left, right) = Stretch(columns);
            var (bottom, top) = Stretch(rows);
            return new(left, right, bottom, top);

            (double, double) Stretch(int length)
            {
                var last = (int)(length / step) - inset;
                var low = dice.Next(inset, last);
                return (step * low, step * Math.Min(last, low + dice.Next(1, 4)));
            }
        }
    }

    private static double[,] Filled(int rows, int columns, Func<int, int, double> valueAt)
    {
        var values = new double[rows, columns];
        for (var cell = 0; cell < values.Length; cell++)
            values[cell / columns, cell % columns] = valueAt(cell / columns, cell % columns);
        return values;
    }

    private bool IsOpen(int row, int column) =>
        row >= 0
        && column >= 0
        && row < Costs.GetLength(0)
        && column < Costs.GetLength(1)
        && !double.IsNaN(Costs[row, column]);

    private IEnumerable<(int Row, int Column)> Entries() =>
        Enumerable.Range(0, Costs.Length).Select(entry => Math.DivRem(entry, Costs.GetLength(1)));

    /// <summary>Whether there is some land, and a path leads everywhere on it.</summary>
    private bool IsInOnePiece()
    {
        var open = Entries().Where(entry => IsOpen(entry.Row, entry.Column)).ToList();
        if (open.Count < Costs.Length / 3)
            return false;
        Complex Middle((int Row, int Column) entry) => Side * new Complex(entry.Column + 0.5, entry.Row + 0.5);
        var paths = new CellPaths(Costs, Side, [Middle(open[0])], nodesPerEdge: 1);
        return open.TrueForAll(entry => double.IsFinite(paths.Time(Middle(entry))));
    }

    /// <summary>Whether two cells that touch at a corner are both slower than the other two there.</summary>
    private static bool HasPinch(double[,] costs)
    {
        var corners = Enumerable.Range(0, costs.Length).Select(entry => Math.DivRem(entry, costs.GetLength(1)));
        return corners
            .Where(corner => corner is (> 0, > 0))
            .Any(corner =>
            {
                var (row, column) = corner;
                double[] rising = [Cost(row - 1, column - 1), Cost(row, column)];
                double[] falling = [Cost(row - 1, column), Cost(row, column - 1)];
                return rising.Min() > falling.Max() || falling.Min() > rising.Max();
            });

        double Cost(int row, int column) =>
            double.IsNaN(costs[row, column]) ? double.PositiveInfinity : costs[row, column];
    }
}
