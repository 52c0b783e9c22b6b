using System.Runtime.CompilerServices;
using Agopec.Core.Problems;

namespace Agopec.Core.Distance.Waves;

/// <summary>
/// Step 2 of AGOPEC-MCD: waves released from all centres at once split the region into Dirichlet cells.
/// </summary>
internal sealed class DirichletCells(Domain domain, WaveGrid grid)
{
    private readonly List<(int Here, int There)> borders = [];

    public FastMarching Waves { get; } = new(grid);

    public WaveGrid Grid => grid;

    /// <summary>The pairs of adjacent nodes that lie in different cells.</summary>
    public List<(int Here, int There)> Borders => borders;

    [MethodImpl(Lanes.Kernel)]
    public void Split(Point[] centres, CancellationToken stop)
    {
        Waves.FromPoints(centres, domain.SlownessAt, stop);
        borders.Clear();
        var owner = Waves.Owner;
        for (var node = 0; node < owner.Length; node++)
        {
            if (owner[node] == FastMarching.Nobody)
                continue;
            foreach (var next in (ReadOnlySpan<int>)[node + 1, node + grid.Columns])
            {
                if (owner[next] != owner[node] && owner[next] != FastMarching.Nobody)
                    borders.Add((node, next));
            }
        }
    }

    /// <summary>
    /// The plain distance from <paramref name="here"/> to the border that runs between it and <paramref name="there"/>.
    /// </summary>
    public double BorderDistance(int here, int there)
    {
        var lag = Waves.TimeNear(there, grid.Place(here)) - Waves.Time[here];
        return lag > 0 ? Math.Min(lag / (Waves.Slope(here) - Waves.Slope(there)).Length, grid.Step) : 0;
    }

    /// <summary>The ray from a node's centre to the node, found by walking back down the time.</summary>
    public List<Point> Ray(int node, Point centre)
    {
        var owner = Waves.Owner[node];
        var place = grid.Place(node);
        List<Point> points = [place];
        for (var steps = 0; (place - centre).Length > 2 * grid.Step && steps < 8 * (grid.Columns + grid.Rows); steps++)
        {
            var ahead = place - grid.Step * Waves.Slope(node).Unit;
            var next = grid.Nearest(ahead);
            if (Waves.Owner[next] != owner || Waves.Time[next] >= Waves.Time[node])
            {
                next = Earliest(node, owner);
                if (next == node)
                    break;
                ahead = grid.Place(next);
            }

            node = next;
            place = ahead;
            points.Add(place);
        }

        points.Add(centre);
        points.Reverse();
        return points;
    }

    private int Earliest(int around, int owner)
    {
        var earliest = around;
        for (var k = 0; k < 9; k++)
        {
            var node = around + (k / 3 - 1) * grid.Columns + k % 3 - 1;
            if (Waves.Owner[node] == owner && Waves.Time[node] < Waves.Time[earliest])
                earliest = node;
        }

        return earliest;
    }
}
