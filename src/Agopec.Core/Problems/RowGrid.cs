using Agopec.Core.Problems;

namespace Agopec;

/// <summary>The grid on which all centres stand.</summary>
public enum RowPattern
{
    /// <summary>The centres of each row stand beside those of the next.</summary>
    Square,

    /// <summary>Every other row is shifted by half a step.</summary>
    Staggered,
}

/// <summary>Straight rows of centres, with no place and no bearing yet.</summary>
/// <param name="Step">The distance between neighbours in a row.</param>
/// <param name="Between">The distance between rows.</param>
/// <param name="Shift">The steps by which each row is shifted against the one before.</param>
internal sealed record RowGrid(double Step, double Between, double Shift)
{
    /// <summary>A centre is on the grid if it is off by at most this share of a step.</summary>
    private const double Tolerance = 5e-7;

    /// <summary>The bearing is sought from two centres at most this many rows apart.</summary>
    private const int MostRowsApart = 100_000;

    /// <summary>With one spacing the grid is square or hexagonal.</summary>
    public static RowGrid Of(RowPattern pattern, double along, double? across) =>
        pattern == RowPattern.Square
            ? new(along, across ?? along, 0)
            : new(along, across ?? along * Math.Sqrt(3) / 2, 0.5);

    /// <summary>The least turn, in degrees, after which the grid is itself again.</summary>
    public double Period =>
        (Shift, Between / Step) switch
        {
            (0, 1) => 90,
            (0.5, var ratio) when Math.Abs(ratio * ratio - 0.75) < 1e-12 => 60,
            _ => 180,
        };

    /// <summary>A point of the grid whose rows run along the x axis.</summary>
    public Point At(double place, double row) => new((place + Shift * row) * Step, row * Between);

    public RowGrid Scaled(double factor) => new(factor * Step, factor * Between, Shift);

    /// <summary>
    /// The bearing at which all centres stand on the grid: the given one, or else the one with the fewest rows, from 0
    /// to below 180. Null if there is none.
    /// </summary>
    public double? BearingOf(Point[] centres, double? given)
    {
        var bearings =
            given is { } bearing ? [bearing]
            : centres.Length < 2 ? [0]
            : PossibleBearings(centres);
        var fitting = bearings
            .Select(each => (Bearing: each, Cells: CellsOf(centres, each)))
            .Where(each => each.Cells is not null);
        return fitting
            .OrderBy(each => each.Cells!.DistinctBy(cell => cell.Row).Count())
            .ThenBy(each => each.Bearing)
            .Select(each => (double?)each.Bearing)
            .FirstOrDefault();
    }

    /// <summary>
    /// Each centre's row and its place in that row, both from 1; null if one is off the grid. Rows are counted to the
    /// right of the bearing. Places are counted along the first row, back along the second, and so on.
    /// </summary>
    public (int Row, int Place)[]? Numbered(Point[] centres, double bearing)
    {
        if (CellsOf(centres, bearing) is not { } cells)
            return null;
        var numbers = new (int, int)[centres.Length];
        foreach (
            var (row, members) in cells.Index().GroupBy(each => each.Item.Row).OrderByDescending(row => row.Key).Index()
        )
        {
            foreach (
                var (place, member) in members
                    .OrderBy(each => row % 2 == 0 ? each.Item.Place : -each.Item.Place)
                    .Index()
            )
                numbers[member.Index] = (row + 1, place + 1);
        }

        return numbers;
    }

    private (long Row, long Place)[]? CellsOf(Point[] centres, double bearing)
    {
        var back = Ellipse.Heading(bearing).Conjugate;
        var cells = new (long, long)[centres.Length];
        foreach (var (number, centre) in centres.Index())
        {
            var way = (centre - centres[0]).Turned(back);
            var row = Math.Round(way.Y / Between);
            var place = Math.Round(way.X / Step - Shift * row);
            if (!((way - At(place, row)).Length <= Tolerance * Math.Min(Step, Between)))
                return null;
            cells[number] = ((long)row, (long)place);
        }

        return cells;
    }

    /// <summary>
    /// The way from one centre to its nearest is a vector of the grid, and few of those have its length.
    /// </summary>
    private IEnumerable<double> PossibleBearings(Point[] centres)
    {
        var ways = centres.Skip(1).Select(centre => centre - centres[0]).ToList();
        var (near, far) = (ways.MinBy(way => way.LengthSquared), ways.MaxBy(way => way.LengthSquared));
        for (var row = 0; row <= Math.Min(near.Length / Between + Tolerance, MostRowsApart); row++)
        {
            var along = Math.Sqrt(Math.Max(0, near.LengthSquared - row * Between * row * Between));
            foreach (var vector in new[] { along, -along }.Select(x => At(Math.Round(x / Step - Shift * row), row)))
            {
                if (Math.Abs(vector.Length - near.Length) > 2 * Tolerance * Step)
                    continue;

                // The farthest centre gives more digits.
                var seen = far.Turned(near.Unit.Turned(vector.Unit.Conjugate).Conjugate);
                var farRow = Math.Round(seen.Y / Between);
                var heading = far.Unit.Turned(At(Math.Round(seen.X / Step - Shift * farRow), farRow).Unit.Conjugate);
                yield return (Math.Round(180 * double.Atan2Pi(heading.X, heading.Y), 11) + 360) % 180;
            }
        }
    }
}
