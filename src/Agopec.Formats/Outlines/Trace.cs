using Agopec.Core.Regions;

namespace Agopec.Formats.Outlines;

/// <summary>A line from a file, open or closed. Where it is curved, its points lie on the curve.</summary>
/// <param name="Points">The points. A closed line repeats its first.</param>
/// <param name="Apexes">
/// For each piece, a point that makes with its ends a triangle in which the curve lies; the piece's start if it is
/// straight. Null if all are straight.
/// </param>
/// <param name="Circle">The true circle, if that is what it is.</param>
internal sealed record Trace(Point[] Points, Point[]? Apexes = null, Disc? Circle = null)
{
    public bool IsClosed => Points.Length > 3 && Points[0] == Points[^1];

    public double Length => Points.Zip(Points.Skip(1), (from, to) => (to - from).Length).Sum();

    public Trace Reversed()
    {
        var apexes = Apexes?.Select((apex, piece) => apex == Points[piece] ? Points[piece + 1] : apex);
        return new([.. Points.AsEnumerable().Reverse()], apexes?.Reverse().ToArray(), Circle);
    }

    /// <summary>Lines one after another, each joined to the next by a straight piece.</summary>
    public static Trace Chain(IReadOnlyList<Trace> links, bool closed)
    {
        Point[] points = [.. links.SelectMany(link => link.Points)];
        Point[] apexes =
        [
            .. links.SelectMany(link => link.Apexes is null ? link.Points : link.Apexes.Append(link.Points[^1])),
        ];
        return closed ? new([.. points, points[0]], apexes) : new(points, apexes[..^1]);
    }

    /// <summary>A closed line as a polygon that lies wholly inside its curves, or else wholly outside them.</summary>
    public Point[] Ring(bool inside)
    {
        if (Apexes is null)
            return Points;
        var anticlockwise =
            Points.Zip(Points.Skip(1), (from, to) => (from - Points[0]).Cross(to - Points[0])).Sum() > 0;
        List<Point> ring = [];
        foreach (var (piece, apex) in Apexes.Index())
        {
            ring.Add(Points[piece]);
            var toLeft = (Points[piece + 1] - Points[piece]).Cross(apex - Points[piece]);
            if (toLeft != 0 && (toLeft > 0 == anticlockwise) == inside)
                ring.Add(apex);
        }
        return [.. ring];
    }
}
