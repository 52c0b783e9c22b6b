using Agopec.Core.Problems.Speeds;
using Agopec.Formats.Outlines;
using Agopec.Formats.Rasters;
using Agopec.Formats.Systems;

namespace Agopec.Formats.Problems;

/// <summary>Turns a part that is a raster into the polygons of its cells. Any other part stays as it is.</summary>
internal static class Masks
{
    /// <summary>
    /// A setback in metres is at most this many times as many degrees of longitude as at the equator.
    /// </summary>
    private static readonly double GreatestStretch = 1 / double.CosPi(Limits.Latitude / 180);

    public static Part Whole(Part part, Action<string> warn)
    {
        if (part.Outline.Mask is not { } mask)
            return part;
        var traced = Traced(part, mask.Read(), "the land", warn);
        return traced.Outline.Polygons.Count > 0
            ? traced
            : throw new InputException("every cell is 0 or empty, so there is no land");
    }

    /// <summary>Only the cells that lie within a setback of the container are read.</summary>
    public static Part Near(Part hole, CoordinateSystem? own, Problem problem, double setback, Action<string> warn)
    {
        if (hole.Outline.Mask is not { } mask)
            return hole;
        var toMask = new Conversion(CoordinateSystem.Of(problem), own);
        var bounds = RasterDraft.Bounds(problem);
        var region = InMask(bounds);
        if (own is { IsGeographic: true })
            mask = mask.Rolled(ColumnRoll.About(region.Centre.X, mask.Corner.X, mask.Cell.X, mask.Columns));
        if (!mask.Extent.Grown(Math.Max(mask.Cell.X, mask.Cell.Y)).Covers(region))
            warn($"the mask covers only {mask.Extent}, and nothing is kept clear beyond it");

        var reach = problem.Crs == Crs.Wgs84 ? GreatestStretch * setback / Conversion.MetresPerDegree : setback;
        var window = region.Grown(reach * region.Size / bounds.Size);
        return Traced(hole, mask.Read(window), "holes", warn);

        Box InMask(Box box) => Box.Around(Outline.Frame(box).Converted(toMask).Vertices);
    }

    private static Part Traced(Part part, Raster cells, string role, Action<string> warn)
    {
        var counted = cells.Values.Count(MaskTracer.Counts);
        warn(
            Invariant(
                $"the cells that are neither 0 nor empty are taken as {role}: {counted:N0} of {cells.Values.Length:N0}"
            )
        );
        return part with { Outline = part.Outline with { Polygons = new MaskTracer(cells).Polygons(), Mask = null } };
    }
}
