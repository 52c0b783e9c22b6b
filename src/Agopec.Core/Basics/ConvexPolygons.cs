namespace Agopec.Core.Basics;

/// <summary>Cuts convex polygons along lines, for the verifier and for the integrals that it relies on.</summary>
internal static class ConvexPolygons
{
    /// <summary>A polygon with up to this many corners is cut with no list on the heap.</summary>
    private const int MostCornersOnStack = 32;

    /// <summary>The part of a convex polygon where a linear function is at most 0, in the same order.</summary>
    public static Point[] Below(ReadOnlySpan<Point> corners, Func<Point, double> height)
    {
        // Each edge adds its start, a crossing, or both: rounding can make a thin polygon cross a line many times.
        var kept =
            corners.Length <= MostCornersOnStack ? stackalloc Point[2 * corners.Length] : new Point[2 * corners.Length];
        var count = 0;
        for (var k = 0; k < corners.Length; k++)
        {
            var from = corners[k];
            var to = corners[(k + 1) % corners.Length];
            var fromHeight = height(from);
            var toHeight = height(to);
            if (fromHeight <= 0)
                kept[count++] = from;
            if ((fromHeight < 0 && toHeight > 0) || (fromHeight > 0 && toHeight < 0))
                kept[count++] = from + fromHeight / (fromHeight - toHeight) * (to - from);
        }

        return kept[..count].ToArray();
    }
}
