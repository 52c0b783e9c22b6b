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
    public Point At(double share) =>
        Start + (IsRound ? Math.Abs(Radius) * Point.OnUnitCircle(2 * Math.PI * share) : share * Along);

    public Point Tangent(Point on) => IsRound ? (on - Start).Left.Unit : Along.Unit;
}
