using Agopec.Core.Distance.Waves;
using Agopec.Core.Problems;

namespace Agopec.Core.Distance.Geodesics;

/// <summary>
/// The global guard. Waves from all centres explore every way at once, so each place where two waves first meet, or a
/// wave first strikes a wall, marks a candidate for a shortest path: both ways round a slow patch, and any fast road
/// off the chord.
/// </summary>
internal sealed class RouteSeeds(Domain domain, WaveGrid grid)
{
    /// <summary>The most first guesses at a route between two circles.</summary>
    private const int SeedsPerPair = 6;

    /// <summary>The most first guesses at a route from a circle to the boundary.</summary>
    private const int SeedsToBoundary = 16;

    /// <summary>In grid steps: a seed this close to a tighter one marks the same route.</summary>
    private const double SeedSpacing = 2.5;

    /// <summary>Centres within this many grid steps of each other are also joined by a straight line.</summary>
    private const double PairChordReach = 5;

    /// <summary>A centre within this many grid steps of a wall is also joined to it by a straight line.</summary>
    private const double WallChordReach = 3;

    /// <summary>The most such straight lines from one centre to others.</summary>
    private const int MostPairChords = 8;

    /// <summary>The most such straight lines from one centre to walls.</summary>
    private const int MostWallChords = 4;

    /// <summary>In grid steps: a ray's points nearer to its seed than this are dropped.</summary>
    private const double SeedClearance = 1.5;

    private readonly DirichletCells cells = new(domain, grid);
    private readonly List<Seed> seeds = [];
    private readonly List<int> walls = [];

    /// <summary>The waves of the last packing.</summary>
    public DirichletCells Cells => cells;

    /// <summary>The candidates, tightest first.</summary>
    public List<Seed> Find(Point[] centres, CancellationToken stop)
    {
        cells.Split(centres, stop);
        seeds.Clear();
        AddMeetings();
        AddLandfalls();
        seeds.Sort((a, b) => (a.From, a.To, a.Radius).CompareTo((b.From, b.To, b.Radius)));

        var found = new List<Seed>();
        for (int k = 0, first = 0, kept = 0; k < seeds.Count; k++)
        {
            if ((seeds[k].From, seeds[k].To) != (seeds[first].From, seeds[first].To))
            {
                first = k;
                kept = 0;
            }
            var most = seeds[k].To == Constraint.Boundary ? SeedsToBoundary : SeedsPerPair;
            if (kept < most && IsLocalMinimum(first, k))
            {
                found.Add(seeds[k]);
                kept++;
            }
        }

        AddChordsBelowTheGrid(centres, found);
        return [.. found.OrderBy(seed => seed.Radius)];
    }

    /// <summary>The path that the waves took to a seed.</summary>
    public Route Trace(Seed seed, Point[] centres)
    {
        List<Point> points = [.. Approach(seed.Node, seed.From), seed.Place];
        if (seed.OtherNode >= 0)
            points.AddRange(Approach(seed.OtherNode, seed.To).Reverse());
        return new(seed.From, seed.To, seed.Wall, [.. points]);

        // A node may lie past the wall. A path that went there and back would keep its fold, since bending moves points
        // only sideways.
        IEnumerable<Point> Approach(int node, int circle) =>
            node < 0
                ? [centres[circle]]
                : cells
                    .Ray(node, centres[circle])
                    .Where((point, k) => k == 0 || (point - seed.Place).Length > SeedClearance * grid.Step);
    }

    private void AddMeetings()
    {
        var waves = cells.Waves;
        foreach (var border in cells.Borders)
        {
            var (here, there) =
                waves.Owner[border.Here] < waves.Owner[border.There] ? border : (border.There, border.Here);
            var place = 0.5 * (grid.Place(here) + grid.Place(there));
            var time = waves.TimeNear(here, place) + waves.TimeNear(there, place);
            seeds.Add(new(waves.Owner[here], waves.Owner[there], -1, place, (time - domain.Gap) / 2, here, there));
        }
    }

    private void AddLandfalls()
    {
        var all = domain.Region.Boundary.Walls;
        var waves = cells.Waves;
        var previous = (Node: -1, Time: 0.0);
        for (var wall = 0; wall < all.Length; wall++)
        {
            var corridorNodes = (int)
                Math.Clamp(Math.Ceiling(all[wall].Length / grid.Step), all[wall].IsRound ? 8 : 1, 1e7);
            for (var k = 0; k < corridorNodes; k++)
            {
                var place = all[wall].At((k + 0.5) / corridorNodes);
                var node = grid.Nearest(place);
                if (waves.Owner[node] == FastMarching.Nobody || (grid.Place(node) - place).Length > grid.Step)
                    continue;

                // Of a stretch of wall beside one node, only the earliest point matters.
                var time = waves.TimeNear(node, place);
                if (node == previous.Node && time >= previous.Time)
                    continue;
                if (node == previous.Node)
                    seeds.RemoveAt(seeds.Count - 1);
                seeds.Add(new(waves.Owner[node], Constraint.Boundary, wall, place, time - domain.Margin, node, -1));
                previous = (node, time);
            }
        }
    }

    private bool IsLocalMinimum(int first, int seed)
    {
        for (var k = seed - 1; k >= first; k--)
        {
            if ((seeds[k].Place - seeds[seed].Place).LengthSquared < SeedSpacing * SeedSpacing * grid.Step * grid.Step)
                return false;
        }

        return true;
    }

    /// <summary>Centres closer to each other or to a wall than the grid can tell are joined straight.</summary>
    private void AddChordsBelowTheGrid(Point[] centres, List<Seed> found)
    {
        var reach = Math.Min(PairChordReach * grid.Step, 4 * domain.TypicalRadius(centres.Length) * domain.Fastest);
        var near = new CellGrid();
        near.Build(centres, reach);
        for (var i = 0; i < centres.Length; i++)
        {
            var centre = centres[i];
            var slowness = domain.SlownessAt(centres[i]);
            foreach (
                var j in near.Near(centre, reach, i)
                    .ToArray()
                    .OrderBy(j => (centres[j] - centre).LengthSquared)
                    .Take(MostPairChords)
            )
                found.Add(
                    new(i, j, -1, centres[j], ((centres[j] - centre).Length * slowness - domain.Gap) / 2, -1, -1)
                );
            domain.Region.Boundary.Near(centre, WallChordReach * grid.Step, walls);
            var feet = walls
                .Where(wall => domain.Region.Boundary.Faces(wall, centre))
                .Select(wall => (wall, foot: domain.Region.Boundary.Walls[wall].Foot(centre)));
            foreach (var (wall, foot) in feet.OrderBy(end => (end.foot - centre).LengthSquared).Take(MostWallChords))
            {
                found.Add(
                    new(i, Constraint.Boundary, wall, foot, (foot - centre).Length * slowness - domain.Margin, -1, -1)
                );
            }
        }
    }
}

/// <summary>
/// Where a candidate route crosses a border or ends, the radius it roughly allows, and the nodes to trace it from (−1
/// for a chord).
/// </summary>
internal readonly record struct Seed(int From, int To, int Wall, Point Place, double Radius, int Node, int OtherNode);
