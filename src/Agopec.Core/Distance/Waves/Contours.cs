namespace Agopec.Core.Distance.Waves;

/// <summary>Level lines of values on a grid, by marching squares.</summary>
internal static class Contours
{
    /// <summary>
    /// The closed lines around the nodes where <paramref name="value"/> is negative, within a window of the grid.
    /// Points are in units of nodes.
    /// </summary>
    public static List<Point[]> Around(int left, int bottom, int right, int top, Func<int, int, double> value)
    {
        // Each crossed edge of the grid leads to the next, with the negative side on the left.
        var next = new Dictionary<(int X, int Y, bool Upright), ((int, int, bool) Edge, Point Place)>();
        Span<double> corner = stackalloc double[4];
        for (var y = bottom - 1; y <= top; y++)
        {
            for (var x = left - 1; x <= right; x++)
            {
                for (var k = 0; k < 4; k++)
                    corner[k] = Value(x + CornerX(k), y + k / 2);
                for (var leave = 0; leave < 4; leave++)
                {
                    if (!(corner[leave] < 0 && corner[(leave + 1) % 4] >= 0))
                        continue;
                    var enter = (leave + 1) % 4;
                    while (corner[(enter + 1) % 4] >= 0)
                        enter = (enter + 1) % 4;
                    var share = corner[leave] / (corner[leave] - corner[(leave + 1) % 4]);
                    var after = (leave + 1) % 4;
                    var place = new Point(
                        x + CornerX(leave) + share * (CornerX(after) - CornerX(leave)),
                        y + leave / 2 + share * (after / 2 - leave / 2)
                    );
                    next[Edge(x, y, leave)] = (Edge(x, y, enter), place);
                }
            }
        }

        var lines = new List<Point[]>();
        foreach (var start in next.Keys.ToArray())
        {
            var line = new List<Point>();
            for (var edge = start; next.Remove(edge, out var step); edge = step.Edge)
                line.Add(step.Place);
            if (line.Count >= 3)
                lines.Add([.. line]);
        }

        return lines;

        double Value(int x, int y) =>
            x < left || x > right || y < bottom || y > top ? 1e300 : Math.Clamp(value(x, y), -1e300, 1e300);
    }

    private static int CornerX(int corner) => corner is 1 or 2 ? 1 : 0;

    private static (int, int, bool) Edge(int x, int y, int side) =>
        (x + (side == 1 ? 1 : 0), y + (side == 2 ? 1 : 0), side % 2 == 1);
}
