using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Search.Paper;

/// <summary>
/// One Dirichlet cell at constant speed, and its largest circle by exact geometry. Radii here are plain lengths.
/// </summary>
internal sealed class ExactCell(Domain domain, Boundary boundary)
{
    /// <summary>In typical radii: how far walls are first looked for.</summary>
    private const double FirstReach = 1.6;

    /// <summary>The most times that curved fronts are replaced by new tangents.</summary>
    private const int MostRounds = 60;

    /// <summary>The most tangents that stand for a round container.</summary>
    private const int MostCuts = 40;

    /// <summary>When walls must be looked for again, the reach grows by at least this factor.</summary>
    private const double LeastReachGrowth = 1.3;

    /// <summary>When walls must be looked for again, the reach grows by at most this factor.</summary>
    private const double LargestReachGrowth = 2;

    /// <summary>
    /// Within its limits, the reach of the search for neighbours becomes this many times what the circle needs.
    /// </summary>
    private const double ReachSafety = 1.1;

    private readonly List<(Point Normal, double Clearance)> bisectors = [];
    private readonly List<int> walls = [];
    private readonly LargestCircle largest = new();
    private readonly PriorityQueue<(Point Centre, double Half), double> squares = new();
    private readonly double halfGap = domain.Gap * domain.Slowest / 2;
    private readonly double margin = domain.Margin * domain.Slowest;

    private Point site;

    /// <summary>
    /// Whether all the walls that the last <see cref="Bwi"/> met lie on the region's convex hull. No other point of the
    /// cell can then do better.
    /// </summary>
    public bool IsConvexHere => walls.TrueForAll(IsOnHull);

    public void Reset(Point centre)
    {
        site = centre;
        bisectors.Clear();
    }

    [MethodImpl(Lanes.Inline)]
    public void AddBisector(Point other)
    {
        var distance = (site - other).Length;
        if (distance > 0)
            bisectors.Add((1 / distance * (site - other), distance / 2 - halfGap));
    }

    /// <summary>
    /// BWI: where the fronts around <paramref name="from"/> last meet. Bisectors and straight walls send straight
    /// fronts, and one solve is exact. The fronts of corners and round walls, which are BWO's when they belong to a
    /// hole, are replaced by tangents until the centre stays put.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public (Point Centre, double Radius) Bwi(Point from, double typical)
    {
        var centre = from;
        var radius = double.MinValue;
        var reach = FirstReach * typical + margin;
        for (var round = 0; round < MostRounds; round++)
        {
            boundary.Near(centre, reach, walls);
            largest.Reset(4 * reach);
            foreach (var (normal, clearance) in CollectionsMarshal.AsSpan(bisectors))
                largest.Add(normal, clearance + normal.Dot(centre - site));
            var curved = false;
            foreach (var wall in walls)
                curved |= AddTangent(boundary.Walls[wall], centre, centre);
            var (shift, found) = largest.Solve();
            if (domain.Region.RoundContainer is not null && curved)
                (shift, found) = WithinRoundContainer(centre, shift, found);

            // The circle must lie where the walls were looked for.
            if (shift.Length + Math.Max(found + margin, 0) > reach && reach < 4 * domain.Region.Bounds.Size)
            {
                var needed = ReachSafety * (shift.Length + found + margin);
                reach = Math.Max(LeastReachGrowth * reach, Math.Min(LargestReachGrowth * reach, needed));
                continue;
            }

            if (found <= radius || (found + margin <= 0 && !boundary.Contains(centre + shift)))
                break;
            centre = centre + shift;
            var gain = found - radius;
            radius = found;
            if (!curved || gain <= 1e-13 * Math.Abs(found))
                break;
        }

        return (centre, radius);
    }

    /// <summary>
    /// BWI-MCD: holes can split the fronts, and each piece ends in a point of its own. This finds the latest of them,
    /// to within <paramref name="tolerance"/>, by dividing the squares in which a later one than
    /// <paramref name="centre"/> could lie.
    /// </summary>
    public (Point Centre, double Radius) BwiMcd(Point centre, double radius, double tolerance, int budget)
    {
        var bounds = domain.Region.Bounds;
        squares.Clear();
        squares.Enqueue((bounds.Centre, bounds.Size / 2), double.MinValue);
        while (
            budget-- > 0
            && squares.TryDequeue(out var square, out var promise)
            && -promise > radius + tolerance * Math.Abs(radius)
        )
        {
            for (var quarter = 0; quarter < 4; quarter++)
            {
                var half = square.Half / 2;
                var middle = square.Centre + half * new Point(quarter % 2 * 2 - 1, quarter / 2 * 2 - 1);
                var clearance = double.MaxValue;
                var bound = double.MaxValue;
                foreach (var (normal, atSite) in CollectionsMarshal.AsSpan(bisectors))
                {
                    var here = atSite + normal.Dot(middle - site);
                    clearance = Math.Min(clearance, here);
                    bound = Math.Min(bound, here + half * (Math.Abs(normal.X) + Math.Abs(normal.Y)));
                }

                if (bound <= radius)
                    continue;
                var inside = boundary.Contains(middle);
                var wall = (inside ? 1 : -1) * boundary.Distance(middle) - margin;
                if (inside && Math.Min(clearance, wall) > radius)
                {
                    var peak = Bwi(middle, wall + margin);
                    if (peak.Radius > radius)
                        (centre, radius) = peak;
                }
                squares.Enqueue((middle, half), -Math.Min(bound, wall + half * Math.Sqrt(2)));
            }
        }

        return (centre, radius);
    }

    private bool IsOnHull(int index)
    {
        var wall = boundary.Walls[index];
        var end = boundary.Walls[boundary.Following(index)].Start;
        return wall.IsRound ? wall.Radius < 0 : domain.Region.Hull.HasEdge(wall.Start, end);
    }

    /// <summary>
    /// Adds the tangent of a wall's front at <paramref name="at"/>, and says whether the front is curved there.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private bool AddTangent(in Wall wall, Point at, Point origin)
    {
        var foot = wall.Foot(at);
        var straight = !wall.IsRound && (domain.Region.IsConvex || wall.Share(at) is > 0 and < 1);
        var normal =
            wall.IsRound ? Math.Sign(wall.Radius) * (at - wall.Start).Unit
            : straight ? (wall.Along.Cross(at - wall.Start) > 0 ? 1 : -1) * wall.Along.Unit.Left
            : (at - foot).Unit;
        largest.Add(normal, normal.Dot(origin - foot) - margin);
        return wall.IsRound || !domain.Region.IsConvex;
    }

    /// <summary>
    /// A round container's tangent lies outside it, so tangents are added until they hem the circle in.
    /// </summary>
    private (Point Shift, double Radius) WithinRoundContainer(Point origin, Point shift, double radius)
    {
        var container = boundary.Walls[^1];
        for (var cuts = 0; ; cuts++)
        {
            var allowed = -container.Radius - (origin + shift - container.Start).Length - margin;
            if (allowed >= radius - 1e-13 * Math.Abs(radius) || cuts == MostCuts)
                return (shift, Math.Min(radius, allowed));
            AddTangent(container, origin + shift, origin);
            (shift, radius) = largest.Solve();
        }
    }
}
