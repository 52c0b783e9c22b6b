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
    /// <summary>
    /// Two lines that stop short of their corner are extended to it, by up to this many times their gap.
    /// </summary>
    private const double FarthestCorner = 10;

    /// <summary>Null if its inside is not painted.</summary>
    public Fill? Fill { get; init; }

    /// <summary>The widest gap that was bridged when it was joined from other lines.</summary>
    public (double Width, Point Place) WidestGap { get; private init; }

    public bool IsClosed => Points.Length > 3 && Points[0] == Points[^1];

    public double Length => Points.Zip(Points.Skip(1), (from, to) => (to - from).Length).Sum();

    /// <summary>The direction in which it leaves its first point.</summary>
    public Point Departure => (Array.Find(Points, point => point != Points[0]) - Points[0]).Unit;

    /// <summary>The direction in which it comes to its last point.</summary>
    public Point Arrival => (Points[^1] - Array.FindLast(Points, point => point != Points[^1])).Unit;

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

    /// <summary>
    /// Joins lines that were meant to meet. The corner that two would have made is the apex of their gap, so
    /// that <see cref="Ring"/> can close it on the safe side.
    /// </summary>
    public static Trace Bridged(IReadOnlyList<Trace> links, bool closed)
    {
        var chain = Chain(links, closed);
        var widest = links.Max(link => link.WidestGap.Width);
        var place = links.First(link => link.WidestGap.Width == widest).WidestGap.Place;
        var piece = -1;
        for (var k = 0; k < links.Count - (closed ? 0 : 1); k++)
        {
            piece += links[k].Points.Length;
            var next = links[(k + 1) % links.Count];
            var gap = (next.Points[0] - links[k].Points[^1]).Length;
            if (gap > 0 && Corner(links[k], next) is { } corner)
                chain.Apexes![piece] = corner;
            if (gap > widest)
                (widest, place) = (gap, next.Points[0]);
        }
        return chain with { WidestGap = (widest, place) };
    }

    public Trace Reversed()
    {
        var apexes = Apexes?.Select((apex, piece) => apex == Points[piece] ? Points[piece + 1] : apex);
        return this with { Points = [.. Points.AsEnumerable().Reverse()], Apexes = apexes?.Reverse().ToArray() };
    }

    /// <summary>The part between two places, each a piece's number plus a share of that piece.</summary>
    public Trace Between(double from, double to)
    {
        var first = (int)from;
        var last = Math.Max(first, (int)Math.Ceiling(to) - 1);
        Point[] points = [At(first, from - first), .. Points[(first + 1)..(last + 1)], At(last, to - last)];
        var apexes = Apexes?[first..(last + 1)];
        if (apexes is not null && apexes[0] == Points[first])
            apexes[0] = points[0];
        return this with { Points = points, Apexes = apexes, Circle = null };

        Point At(int piece, double share) =>
            share == 1 ? Points[piece + 1] : Points[piece] + share * (Points[piece + 1] - Points[piece]);
    }

    /// <summary>A closed line as a polygon that lies wholly inside its curves, or else wholly outside them.</summary>
    public Point[] Ring(bool inside)
    {
        if (Apexes is null)
            return Points;
        var anticlockwise = Polygons.SignedArea(Points) > 0;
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

    /// <summary>Where one line and the next would meet if both went on; null if that is not near their gap.</summary>
    private static Point? Corner(Trace before, Trace after)
    {
        var gap = after.Points[0] - before.Points[^1];
        var turn = before.Arrival.Cross(after.Departure);
        var onward = gap.Cross(after.Departure) / turn;
        var backward = before.Arrival.Cross(gap) / turn;
        var isNear = Math.Min(onward, backward) > 0 && Math.Max(onward, backward) < FarthestCorner * gap.Length;
        return isNear ? before.Points[^1] + onward * before.Arrival : null;
    }
}
