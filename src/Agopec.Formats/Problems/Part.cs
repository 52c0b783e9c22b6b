using Agopec.Core.Regions;
using Agopec.Formats.Outlines;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Problems;

/// <summary>The container, a hole, the sites or the fixed centres of a problem, as read.</summary>
/// <param name="Place">What messages call it; null for a region that is the whole file.</param>
/// <param name="Outline">Its shapes.</param>
/// <param name="Setback">How far a hole grows.</param>
internal sealed record Part(string? Place, Outline Outline, Quantity? Setback = null)
{
    /// <summary>
    /// A rectangle from a problem file: two corners, whose order says if it crosses the antimeridian.
    /// </summary>
    public static Part Rectangle(string place, Point from, Point to) =>
        new(place, Outline.Ring([from, new(to.X, from.Y), to, new(from.X, to.Y)])) { Corners = (from, to) };

    private (Point From, Point To)? Corners { get; init; }

    public void RequireSoundCoordinates()
    {
        foreach (var (x, y) in Outline.Vertices)
        {
            Limits.RequireCoordinate(x);
            Limits.RequireCoordinate(y);
        }
    }

    /// <summary>Its shapes in the problem's system.</summary>
    public Outline In(CoordinateSystem? own, CoordinateSystem? target, Action<string> warn)
    {
        if (own is { IsGeographic: true } && target is not { IsOnEarth: true })
            throw new InputException(
                "it is in longitude and latitude, but the container names no system; state the container's with crs, such as EPSG:32632"
            );
        var outline = Corners is var (from, to)
            ? Box(from, own is { IsGeographic: true } && from.X - to.X > 180 ? to with { X = to.X + 360 } : to)
            : Outline;
        outline.Warnings.ForEach(warn);
        outline = own is { IsGeographic: true } && Corners is null ? outline.Unwrapped(warn) : outline;
        var conversion = new Conversion(own, target);
        foreach (var doubt in conversion.Doubts)
            warn(doubt);
        outline = outline.Converted(conversion);
        return conversion.Reprojects && target!.IsGeographic ? outline.Unwrapped(_ => { }) : outline;
    }

    private static Outline Box(Point from, Point to) =>
        new()
        {
            Polygons = [.. Shape.Rectangle(from.X, from.Y, to.X, to.Y).Polygons!.Parts().Select(part => part.Rings())],
        };
}
