namespace Agopec.Core.Distance.Networks;

/// <summary>
/// Pulls a path taut against corners and arcs that it only touches. A vertex slides along one of its segments until the
/// other meets the obstacle; once both do, the vertex is cut off by a new segment. It needs nothing but times, so a
/// barrier and slow ground are all one to it.
/// </summary>
internal sealed class CornerCutter(PathSpace paths)
{
    /// <summary>The most sweeps over the vertices in one call.</summary>
    private const int MostSweeps = 24;

    /// <summary>
    /// A move must gain the tolerance divided by the number of vertices, or by this if there are fewer.
    /// </summary>
    private const int LeastVertices = 8;

    /// <summary>While the ends of the searched range differ by more than this factor, it is halved by ratio.</summary>
    private const double WideRange = 4;

    private double leastGain;

    /// <summary>
    /// Cuts the path's corners until no cut gains its share of <paramref name="tolerance"/>, which is a time.
    /// </summary>
    public void Tighten(List<Point> path, double tolerance, int mostVertices)
    {
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            leastGain = tolerance / Math.Max(LeastVertices, path.Count);
            var hasChanged = false;
            for (var k = 1; k + 1 < path.Count; k++)
            {
                var hasSlid = Slide(path, k, toward: k - 1) | Slide(path, k, toward: k + 1);
                var isCut = !hasSlid && path.Count < mostVertices && Cut(path, k);
                hasChanged |= hasSlid || isCut;
                if (path[k] == path[k - 1] || path[k] == path[k + 1])
                    path.RemoveAt(k--);
                else if (isCut)
                    k++;
            }

            if (!hasChanged)
                return;
        }
    }

    private bool Slide(List<Point> path, int k, int toward)
    {
        var vertex = path[k];
        var near = path[toward];
        var far = path[2 * k - toward];
        var back = near - vertex;
        var savedLength = back.Length * (1 + back.Unit.Dot((far - vertex).Unit));
        var share = BestShare(near, vertex, far, savedLength, each =>
        {
            var moved = vertex + each * back;
            return paths.OpenTime(near, moved) + paths.Time(moved, far);
        });
        path[k] = share == 1 ? near : vertex + share * back;
        return share > 0;
    }

    private bool Cut(List<Point> path, int k)
    {
        var before = path[k - 1];
        var vertex = path[k];
        var after = path[k + 1];
        var reach = Math.Min((before - vertex).Length, (after - vertex).Length);
        var back = reach * (before - vertex).Unit;
        var ahead = reach * (after - vertex).Unit;
        var share = BestShare(before, vertex, after, 2 * reach - (ahead - back).Length, each =>
        {
            var first = vertex + each * back;
            var second = vertex + each * ahead;
            return paths.OpenTime(before, first) + paths.Time(first, second) + paths.OpenTime(second, after);
        });
        if (share == 0)
            return false;

        path[k] = vertex + share * back;
        path.Insert(k + 1, vertex + share * ahead);
        return true;
    }

    /// <summary>
    /// How much of a move to make, from 0 to 1. Its gain grows until the obstacle is met, and then falls steeply.
    /// </summary>
    /// <param name="before">The vertex before the one that moves.</param>
    /// <param name="vertex">The one that moves.</param>
    /// <param name="after">The vertex after it.</param>
    /// <param name="savedLength">The length that the whole move would save, at the rate at which it begins.</param>
    /// <param name="timeAt">The time from before to after, for a share of the move.</param>
    private double BestShare(Point before, Point vertex, Point after, double savedLength, Func<double, double> timeAt)
    {
        var now = paths.OpenTime(before, vertex) + paths.OpenTime(vertex, after);
        var rate = savedLength * now / ((vertex - before).Length + (after - vertex).Length);
        var good = leastGain / rate;
        if (good is not (> 0 and < 1))
            return 0;

        var best = timeAt(good);
        if (!(best < now - leastGain / WideRange))
            return 0;
        if (timeAt(1) <= best)
            return 1;

        for (var bad = 1.0; (bad - good) * rate > leastGain / WideRange; )
        {
            var share = bad > WideRange * good ? Math.Sqrt(good * bad) : (good + bad) / 2;
            var time = timeAt(share);
            (good, bad, best) = time < best ? (share, bad, time) : (good, share, best);
        }
        return good;
    }
}
