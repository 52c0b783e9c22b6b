namespace Agopec.Core.Basics;

/// <summary>Cuts convex polygons along lines, for the verifier and for the integrals that it relies on.</summary>
internal static class ConvexPolygons
{
    /// <summary>The part of a convex polygon where a linear function is at most 0, in the same order.</summary>
    public static Point[] Below(ReadOnlySpan<Point> corners, Func<Point, double> height)
    {
        List<Point> kept = new(corners.Length + 1);
        for (var k = 0; k < corners.Length; k++)
        {
            var from = corners[k];
            var to = corners[(k + 1) % corners.Length];
            var fromHeight = height(from);
            var toHeight = height(to);
            if (fromHeight <= 0)
                kept.Add(from);
            if ((fromHeight < 0 && toHeight > 0) || (fromHeight > 0 && toHeight < 0))
                kept.Add(from + fromHeight / (fromHeight - toHeight) * (to - from));
        }

        return [.. kept];
    }
}
