using System.Runtime.CompilerServices;
using Agopec.Core.Problems;

namespace Agopec.Core.Distance.Waves;

/// <summary>
/// Step 3 of AGOPEC-MCD for any speed. In every cell a wave runs in from the border (BWI) and out from the holes (BWO)
/// until nothing is left, and the point reached last is the centre of the cell's largest circle (BWI-MCD).
/// One march serves all cells; fronts that split or merge need no special case.
/// </summary>
internal sealed class BorderWaves(Domain domain, DirichletCells cells)
{
    /// <summary>
    /// How many nodes to each side of a cell's last node are searched for the fronts that meet there.
    /// </summary>
    private const int Neighbourhood = 4;

    /// <summary>In steps: nodes reached this little before a cell's last one are part of its last front.</summary>
    private const double LastFrontDepth = 0.05;

    /// <summary>
    /// The share by which the time's slope may differ from the slowness, at a node that one front passed.
    /// </summary>
    private const double SlopeTolerance = 0.02;

    /// <summary>How far a front may head past the last node, in grid steps.</summary>
    private const double LargestMiss = 1.2;

    /// <summary>How much smaller a circle between the nodes may come out, in grid steps.</summary>
    private const double LargestLoss = 0.25;

    /// <summary>The fewest fronts that a circle's centre is worked out from.</summary>
    private const int LeastFronts = 4;

    /// <summary>In grid steps: the most by which a circle between nodes is larger than the last node's.</summary>
    private const double MostGainSteps = 1.5;

    private readonly List<(int Node, double Time)> seeds = [];
    private readonly LargestCircle largest = new();
    private readonly WaveGrid grid = cells.Grid;
    private readonly FastMarching waves = cells.Waves;

    /// <summary>Replaces the times of the split by the radius of the largest circle at each node.</summary>
    public void Release(CancellationToken stop)
    {
        seeds.Clear();
        SeedBwi();
        SeedBwo();
        for (var node = 0; node < grid.Inside.Length; node++)
        {
            if (!grid.Inside[node])
                waves.Owner[node] = FastMarching.Nobody;
        }

        waves.FromFronts(seeds, stop);
    }

    /// <summary>
    /// BWI-MCD: moves each centre to the last point that the waves reached in its cell, and returns the least radius.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public double BwiMcd(Point[] centres)
    {
        var owner = waves.Owner;
        var time = waves.Time;
        var peaks = new (double Time, Point Sum, int Count, int Node)[centres.Length];
        Array.Fill(peaks, (double.MinValue, default, 0, -1));
        for (var node = 0; node < owner.Length; node++)
        {
            if (
                owner[node] != FastMarching.Nobody
                && time[node] > peaks[owner[node]].Time
                && double.IsFinite(time[node])
            )
                peaks[owner[node]] = (time[node], default, 0, node);
        }

        // The last front may be a ridge, or several points: take the place on it that is nearest to its middle.
        var last = new List<int>();
        for (var node = 0; node < owner.Length; node++)
        {
            if (
                owner[node] != FastMarching.Nobody
                && Math.Abs(peaks[owner[node]].Time - time[node]) <= LastFrontDepth * grid.Step * grid.Slowness[node]
            )
                last.Add(node);
        }

        foreach (var node in last)
        {
            peaks[owner[node]].Sum = peaks[owner[node]].Sum + grid.Place(node);
            peaks[owner[node]].Count = peaks[owner[node]].Count + 1;
        }
        foreach (var node in last)
        {
            ref var peak = ref peaks[owner[node]];
            var middle = 1.0 / peak.Count * peak.Sum;
            if ((grid.Place(node) - middle).LengthSquared < (grid.Place(peak.Node) - middle).LengthSquared)
                peak.Node = node;
        }

        var least = double.MaxValue;
        for (var k = 0; k < centres.Length; k++)
        {
            (centres[k], var radius) = peaks[k].Node < 0 ? (centres[k], 0) : BetweenNodes(peaks[k].Node);
            least = Math.Min(least, radius);
        }

        return least;
    }

    /// <summary>BWI starts on the borders between cells.</summary>
    private void SeedBwi()
    {
        foreach (var (here, there) in cells.Borders)
        {
            seeds.Add((here, domain.Inner(cells.BorderDistance(here, there) * grid.Slowness[here])));
            seeds.Add((there, domain.Inner(cells.BorderDistance(there, here) * grid.Slowness[there])));
        }
    }

    /// <summary>
    /// BWO starts on the holes. The container's edge, from which BWI runs, is seeded with them. Exact distances make
    /// even a thin wall a source.
    /// </summary>
    private void SeedBwo()
    {
        foreach (var (node, distance) in grid.Rim)
            seeds.Add((node, distance * grid.Slowness[node] - domain.Margin));
    }

    /// <summary>Carries the fronts that head for the last node on, as straight lines, to where they meet.</summary>
    private (Point Centre, double Radius) BetweenNodes(int peak)
    {
        var place = grid.Place(peak);
        var slowness = grid.Slowness[peak];
        var time = waves.Time;
        largest.Reset(time[peak] / slowness + MostGainSteps * grid.Step);
        var middle = grid.Nearest(place, Math.Min(Neighbourhood + 1, Math.Min(grid.Columns, grid.Rows) / 2 - 1));
        var fronts = 0;
        const int side = 2 * Neighbourhood + 1;
        for (var k = 0; k < side * side; k++)
        {
            var node = middle + (k / side - Neighbourhood) * grid.Columns + k % side - Neighbourhood;
            if (node < grid.Columns || node >= time.Length - grid.Columns || waves.Owner[node] != waves.Owner[peak])
                continue;
            var slope =
                0.5
                / grid.Step
                * new Point(time[node + 1] - time[node - 1], time[node + grid.Columns] - time[node - grid.Columns]);
            var ahead = place - grid.Place(node);
            var normal = slope.Unit;

            // A slope too gentle straddles a ridge, and belongs to no one front.
            var oneFront = Math.Abs(slope.Length / grid.Slowness[node] - 1) < SlopeTolerance;
            if (!oneFront || Math.Abs(normal.Cross(ahead)) > LargestMiss * grid.Step)
                continue;
            largest.Add(normal, (time[node] + normal.Dot(ahead) * (slowness + grid.Slowness[node]) / 2) / slowness);
            fronts++;
        }

        var (shift, radius) = largest.Solve();
        var trusted =
            fronts >= LeastFronts
            && radius * slowness > time[peak] - LargestLoss * grid.Step * slowness
            && domain.Region.Boundary.Contains(place + shift);
        return trusted ? (place + shift, radius * slowness) : (place, time[peak]);
    }
}
