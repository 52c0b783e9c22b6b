namespace Agopec.Core.Distance.Geodesics;

/// <summary>A path from a centre to another centre, or to a wall along which its end may slide.</summary>
/// <param name="From">The circle at its start.</param>
/// <param name="To">The circle at its end, or <see cref="Constraint.Boundary"/>.</param>
/// <param name="Wall">The wall at its end, if it ends on the boundary.</param>
/// <param name="Points">The path.</param>
internal sealed record Route(int From, int To, int Wall, Point[] Points)
{
    public Point Middle => Points[Points.Length / 2];

    /// <summary>
    /// This route, stretched to centres that have moved a little. Each end drags only the path near it.
    /// </summary>
    public Route Following(Point[] centres)
    {
        Point start = centres[From] - Points[0];
        Point end = To == Constraint.Boundary ? default : centres[To] - Points[^1];
        var last = Points.Length - 1.0;
        return this with
        {
            Points = [.. Points.Select((p, k) => p + Math.Pow(1 - k / last, 3) * start + Math.Pow(k / last, 3) * end)],
        };
    }
}
