using Agopec.Core.Regions;
using NetTopologySuite.Geometries;

namespace Agopec;

/// <summary>
/// A container or a hole: a true circle, or polygons that may have holes and several parts. A container may also be one
/// whose size is to be found.
/// </summary>
public sealed class Shape
{
    internal Shape(Geometry polygons) => Polygons = polygons;

    private Shape(Disc disc) => Disc = disc;

    /// <summary>A disc about (0, 0), whose diameter is to be made least.</summary>
    public static Shape LeastCircle { get; } = Of(new LeastDisc());

    /// <summary>A square from (0, 0), whose side is to be made least.</summary>
    public static Shape LeastSquare { get; } = Of(new LeastSquare());

    /// <summary>
    /// What is to be made least; null if the shape is given. Its geometry then only stands in for it.
    /// </summary>
    internal LeastShape? Least { get; private init; }

    /// <summary>Valid polygons with area; null for a circle.</summary>
    internal Geometry? Polygons { get; }

    internal Disc? Disc { get; }

    internal Box Bounds => Disc?.Bounds ?? Polygons!.Bounds();

    /// <summary>A rectangle of this width from (0, 0), whose height is to be made least.</summary>
    /// <exception cref="InputException">The width is not positive.</exception>
    public static Shape LeastStrip(double width) =>
        width is > 0 and <= Limits.Magnitude
            ? Of(new LeastStrip(width))
            : throw new InputException(Invariant($"the width must be a positive number, not {width}"), "width");

    /// <summary>The rectangle with these opposite corners.</summary>
    /// <exception cref="InputException">It has no area.</exception>
    public static Shape Rectangle(double x0, double y0, double x1, double y1)
    {
        var box = Box.Around(new(x0, y0), new(x1, y1));
        return Polygon([
            new(box.Left, box.Bottom),
            new(box.Right, box.Bottom),
            new(box.Right, box.Top),
            new(box.Left, box.Top),
        ]);
    }

    /// <summary>A true circle. With <see cref="Crs.Wgs84"/> the radius is in metres on the ground.</summary>
    /// <exception cref="InputException">The radius is not positive.</exception>
    public static Shape Circle(double x, double y, double radius)
    {
        Array.ForEach([x, y, radius], Limits.RequireCoordinate);
        return radius > 0
            ? new(new Disc(new(x, y), radius))
            : throw new InputException(Invariant($"a circle of radius {radius} has no area"));
    }

    /// <summary>The polygon with these vertices, in either order. A slight self-crossing is repaired.</summary>
    /// <exception cref="InputException">It has no area, or crosses itself so that its inside is in doubt.</exception>
    public static Shape Polygon(IEnumerable<Point> vertices) =>
        PolygonRepair.Build(
            [
                [
                    [.. vertices],
                ],
            ],
            _ => { }
        );

    private static Shape Of(LeastShape least) =>
        least.FixedWidth is { } width ? new(least.At(width).Polygons!) { Least = least }
        : least.At(1) is { Disc: { } disc } ? new(disc) { Least = least }
        : new(least.At(1).Polygons!) { Least = least };
}
