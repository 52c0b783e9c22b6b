using Agopec.Core.Distance.Arrivals;
using Agopec.Core.Distance.Integration;
using Agopec.Core.Problems;

namespace Agopec.Core.Covering.Polishing;

/// <summary>
/// Climbs from a place to the peak beside it under any speed. Each step goes to where the least of the ways' tangent
/// planes is greatest, within a trust region and within the walls.
/// </summary>
internal sealed class PeakClimber(Domain domain)
{
    /// <summary>The most steps of one climb.</summary>
    private const int MostSteps = 14;

    /// <summary>In radii, the largest trust region.</summary>
    private const double LargestTrust = 0.1;

    /// <summary>After a step that gains nothing, the trust region is this share of its length.</summary>
    private const double Retreat = 0.6;

    /// <summary>Near a peak, a step that promises this share of the time leaves an error of about its square.</summary>
    private const double LastGain = 2e-5;

    /// <summary>The most walls that a step heeds, of the nearest.</summary>
    private const int MostWalls = 3;

    /// <summary>In trust radii: the walls within this distance limit a step.</summary>
    private const double WallReach = 1.5;

    /// <summary>Two arrivals from one centre are the same if their slopes differ by less than this share.</summary>
    private const double AlikeSlopes = 0.3;

    /// <summary>The directions of the trust region's sides.</summary>
    private static readonly Point[] Sides = [new(1, 0), new(-1, 0), new(0, 1), new(0, -1)];

    /// <summary>The peak; null if the climb joins one that is known.</summary>
    /// <param name="ways">The ways to the place from which it starts.</param>
    /// <param name="waysAt">Gives the ways to a place, from the known ways to a place close by.</param>
    /// <param name="movable">The centres from this number on are fixed.</param>
    /// <param name="isKnown">Whether a place is at a peak that is known.</param>
    public Peak? Climb(
        List<Arrival> ways,
        Func<Point, List<Arrival>, List<Arrival>> waysAt,
        int movable,
        Func<Point, bool> isKnown
    )
    {
        var trust = LargestTrust * ways[0].Time / Math.Max(ways[0].Slope.Length, 1 / domain.TypicalSpeed);

        // Beyond a jump of the speed the times rise less than the tangents foretell, so failed steps' ways are kept.
        List<Arrival> beyond = [];
        for (var step = 0; ; step++)
        {
            var (place, time) = (ways[0].Place, ways[0].Time);
            List<Arrival> all = [.. ways, .. beyond.TakeLast(2)];
            var inclines = all.ConvertAll(way => new Incline(place, Math.Max(time, way.Tangent.At(place)), way.Slope));
            (double Slack, Point Inward)[] walls =
            [
                .. domain.Feasible.LimitsAround(place, WallReach * trust).OrderBy(wall => wall.Slack).Take(MostWalls),
            ];
            var (summit, promised) = Incline.Summit(Within(place, trust, walls), inclines);
            if (isKnown(summit) && (summit - place).Length < trust / 2)
                return null;

            var isThere = promised - time <= Math.Max(LastGain * time, ways[0].Error);
            if (isThere || step == MostSteps)
            {
                var slopes = Slopes(all, Weights(inclines, walls, trust), movable);
                return new(place, isThere ? promised : time, slopes) { Ways = ways };
            }

            var next = domain.Feasible.Confine(summit, 0) is { } inside ? waysAt(inside, ways) : [];
            if (next.Count > 0 && next[0].Time > time)
            {
                beyond = ways.FindAll(way => !next.Exists(other => IsAlike(way, other))).Take(1).ToList();
                ways = next;
                continue;
            }
            beyond.AddRange(next.Take(1));
            trust = Retreat * Math.Min(trust, (summit - place).Length);
        }
    }

    private static bool IsAlike(Arrival one, Arrival other) =>
        one.Centre == other.Centre && (one.Slope - other.Slope).Length < AlikeSlopes * one.Slope.Length;

    private static Tile Within(Point place, double trust, (double Slack, Point Inward)[] walls)
    {
        var tile = Tile.Of(Box.Around(place, place).Grown(trust));
        foreach (var (slack, inward) in walls)
            tile = tile.Split(new(inward, inward.Dot(place) - slack)).Above is { Corners.Length: > 2 } part
                ? part
                : tile;
        return tile;
    }

    /// <summary>
    /// The multipliers of the inclines in the step's linear program. They are those of the three constraints whose
    /// gradients balance with the least bound on the time.
    /// </summary>
    private static double[] Weights(List<Incline> inclines, (double Slack, Point Inward)[] walls, double trust)
    {
        (double Level, Point Slope)[] rows =
        [
            .. inclines.Select(incline => (incline.Time, incline.Slope)),
            .. walls,
            .. Sides.Select(side => (trust, side)),
        ];
        var weights = new double[rows.Length];
        var least = double.PositiveInfinity;
        for (var i = 0; i < inclines.Count; i++)
        {
            for (var j = i + 1; j < rows.Length; j++)
            {
                for (var k = j + 1; k < rows.Length; k++)
                    Try(i, j, k);
            }
        }
        return weights;

        void Try(int i, int j, int k)
        {
            var (a, b, c) = (
                rows[j].Slope.Cross(rows[k].Slope),
                rows[k].Slope.Cross(rows[i].Slope),
                rows[i].Slope.Cross(rows[j].Slope)
            );
            var total = a + (j < inclines.Count ? b : 0) + (k < inclines.Count ? c : 0);
            var bound = (a * rows[i].Level + b * rows[j].Level + c * rows[k].Level) / total;
            if (!(a / total >= 0 && b / total >= 0 && c / total >= 0 && bound < least))
                return;
            least = bound;
            Array.Clear(weights);
            (weights[i], weights[j], weights[k]) = (a / total, b / total, c / total);
        }
    }

    private static (int, Point)[] Slopes(List<Arrival> ways, double[] weights, int movable) =>
        [
            .. ways.Select((way, k) => (way.Centre, Slope: weights[k] * way.CentreSlope))
                .Where(each => each.Centre < movable && each.Slope != default)
                .GroupBy(
                    each => each.Centre,
                    (centre, same) => (centre, same.Aggregate(default(Point), (sum, each) => sum + each.Slope))
                ),
        ];
}
