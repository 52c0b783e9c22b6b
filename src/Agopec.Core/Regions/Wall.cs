using System.Runtime.CompilerServices;

namespace Agopec.Core.Regions;

/// <summary>A piece of the boundary: an edge, or a whole circle.</summary>
/// <param name="Start">Where the edge starts, or the circle's centre.</param>
/// <param name="Along">From the edge's start to its end; zero for a circle.</param>
/// <param name="Radius">Zero for an edge, positive for a round hole, negative for a round container.</param>
/// <param name="Previous">The index of the edge that ends at <paramref name="Start"/>.</param>
internal readonly record struct Wall(Point Start, Point Along, double Radius, int Previous)
{
    public bool IsRound => Radius != 0;

    public double Length => IsRound ? 2 * Math.PI * Math.Abs(Radius) : Along.Length;

    public Box Bounds => Box.Around(Start, Start + Along).Grown(Math.Abs(Radius));

    /// <summary>
    /// Where the perpendicular from <paramref name="p"/> meets the edge's line: 0 at its start, 1 at its end.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public double Share(Point p) => (p - Start).Dot(Along) / Along.LengthSquared;

    /// <summary>The wall's point nearest to <paramref name="p"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public Point Foot(Point p) =>
        IsRound
            ? Start + Math.Abs(Radius) * (p - Start).Unit
            : Start + double.MinNative(double.MaxNative(Share(p), 0), 1) * Along;

    /// <summary>The point this share of the way along.</summary>
    public Point At(double share) => Start + (IsRound ? Math.Abs(Radius) * Point.AtTurn(share) : share * Along);

    public Point Tangent(Point on) => IsRound ? (on - Start).Left.Unit : Along.Unit;

    /// <summary>
    /// Whether an edge and a segment each have their ends on both sides of the other, by more than rounding.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public bool IsPlainlyCrossed(Point from, Point to, double rounding) =>
        !IsRound && Parts(Start, Along, from, to, rounding) && Parts(from, to - from, Start, Start + Along, rounding);

    /// <summary>Adds the shares of a segment, strictly between its ends, at which it meets the wall.</summary>
    public void AddCrossings(Point from, Point to, List<double> shares)
    {
        var way = to - from;
        if (IsRound)
        {
            var nearest = (Start - from).Dot(way) / way.LengthSquared;
            var half = Math.Sqrt((Radius * Radius - (from + nearest * way - Start).LengthSquared) / way.LengthSquared);
            Add(nearest - half);
            Add(nearest + half);
            return;
        }
        var alongWall = (Start - from).Cross(way) / way.Cross(Along);
        if (alongWall is >= -1e-9 and <= 1 + 1e-9)
            Add((Start - from).Cross(Along) / way.Cross(Along));

        void Add(double share)
        {
            if (share is > 0 and < 1)
                shares.Add(share);
        }
    }

    /// <summary>
    /// Adds the shares of a segment, strictly between its ends, at which it passes an end of an edge.
    /// </summary>
    public void AddGrazedEnds(Point from, Point to, double reach, List<double> shares)
    {
        if (IsRound)
            return;

        var segment = new Wall(from, to - from, 0, 0);
        foreach (var end in (ReadOnlySpan<Point>)[Start, Start + Along])
        {
            var share = segment.Share(end);
            if (share is > 0 and < 1 && (segment.At(share) - end).LengthSquared <= reach * reach)
                shares.Add(share);
        }
    }

    /// <summary>
    /// Whether the wall may reach more than <paramref name="rounding"/> into a convex, anticlockwise polygon.
    /// </summary>
    public bool Enters(Point[] corners, Point middle, double rounding)
    {
        if (IsRound)
        {
            var centre = Start;
            var farthest = corners.Max(corner => (corner - centre).Length);
            var nearest = double.MaxValue;
            var isAround = true;
            for (var k = 0; k < corners.Length; k++)
            {
                var side = new Wall(corners[k], corners[(k + 1) % corners.Length] - corners[k], 0, 0);
                nearest = double.MinNumber(nearest, (side.Foot(centre) - centre).Length);
                isAround &= side.Along.Cross(centre - side.Start) >= 0;
            }
            return farthest > Math.Abs(Radius) && (isAround || nearest < Math.Abs(Radius));
        }
        var first = 0.0;
        var last = 1.0;
        for (var k = 0; k < corners.Length; k++)
        {
            var inward = (corners[(k + 1) % corners.Length] - corners[k]).Left.Unit;
            var depth = inward.Dot(Start - corners[k]) - Math.Min(rounding, inward.Dot(middle - corners[k]) / 2);
            var rate = inward.Dot(Along);
            if (rate > 0)
                first = Math.Max(first, -depth / rate);
            else if (rate < 0)
                last = Math.Min(last, -depth / rate);
            else if (depth < 0)
                return false;
        }
        return first < last;
    }

    /// <summary>Whether a line has two points on opposite sides, each by more than rounding.</summary>
    [MethodImpl(Lanes.Inline)]
    private static bool Parts(Point on, Point along, Point one, Point other, double rounding)
    {
        var first = along.Cross(one - on);
        var second = along.Cross(other - on);
        return first * second < 0
            && Math.Min(first * first, second * second) > rounding * rounding * along.LengthSquared;
    }
}
