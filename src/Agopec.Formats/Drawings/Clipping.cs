using Agopec.Core.Regions;
using Agopec.Formats.Outlines;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace Agopec.Formats.Drawings;

/// <summary>Cuts lines down to what a clip path or a viewport shows of them.</summary>
internal static class Clipping
{
    /// <summary>The parts of an open line, or the loops round what is shown of a closed one.</summary>
    /// <param name="line">The line.</param>
    /// <param name="clip">Null if all is shown.</param>
    /// <param name="tolerance">A line that sticks out no further than this stays whole.</param>
    public static IEnumerable<Trace> Apply(Trace line, Geometry? clip, double tolerance)
    {
        if (clip is null)
            return [line];
        var whole = line.IsClosed ? PolygonRepair.Enclosed(line.Points) : Polygons.Line(line.Points);
        if (clip.Covers(whole) || clip.Buffer(tolerance).Covers(whole))
            return [line];
        var shown = OverlayNGRobust.Overlay(whole, clip, SpatialFunction.Intersection);
        if (!line.IsClosed)
            return LineStringExtracter
                .GetLines(shown)
                .Select(part => Recurved(line, Array.ConvertAll(part.Coordinates, Polygons.ToPoint)));

        // A shell runs the way that the line did, and a hole the other way, so that the fill rule still holds.
        var isAnticlockwise = Polygons.SignedArea(line.Points) > 0;
        return shown
            .Parts()
            .SelectMany(part => part.Rings().Select((ring, number) => Turned(ring, isAnticlockwise == (number == 0))))
            .Select(ring => Recurved(line, [.. ring, ring[0]]));
    }

    private static Point[] Turned(Point[] ring, bool anticlockwise) =>
        Polygons.SignedArea(ring) > 0 == anticlockwise ? ring : [.. ring.AsEnumerable().Reverse()];

    /// <summary>Points as a line, in which the pieces that were the original's have its apexes again.</summary>
    private static Trace Recurved(Trace original, Point[] points)
    {
        var apexes = (original.Apexes ?? [])
            .Index()
            .ToLookup(each => (original.Points[each.Index], original.Points[each.Index + 1]), each => each.Item);
        return new(points, [.. points.Zip(points.Skip(1), (from, to) => apexes[(from, to)].FirstOrDefault(from))])
        {
            Fill = original.Fill,
        };
    }
}
