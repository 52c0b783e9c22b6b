using Agopec.Core.Regions;
using Agopec.Formats.Outlines;

namespace Agopec.Formats.Drawings;

/// <summary>An open line that is filled is painted as if it were closed.</summary>
internal static class FilledLines
{
    /// <summary>
    /// The lines, with the filled ones closed. One that other lines carry on at both ends stays open: it is part of an
    /// outline, and is filled only because that is SVG's default.
    /// </summary>
    public static List<Trace> Closed(List<Trace> lines)
    {
        var open = lines.FindAll(line => !line.IsClosed);
        if (!open.Exists(line => line.Fill is not null))
            return lines;
        var reach = Tolerances.For(lines, new()).Gap;
        var ends = new NetTopologySuite.Index.Strtree.STRtree<Trace>();
        foreach (var line in open)
        {
            ends.Insert(new(line.Points[0].ToCoordinate()), line);
            ends.Insert(new(line.Points[^1].ToCoordinate()), line);
        }
        return lines.ConvertAll(line =>
            StandsAlone(line) ? Trace.Chain([line], closed: true) with { Fill = line.Fill } : line
        );

        bool StandsAlone(Trace line) =>
            line is { IsClosed: false, Fill: not null }
            && PolygonRepair.HasArea(Polygons.Line(line.Points).ConvexHull())
            && !(IsCarriedOn(line, line.Points[0]) && IsCarriedOn(line, line.Points[^1]));

        bool IsCarriedOn(Trace line, Point end) =>
            ends.Query(Box.Around(end, end).Grown(reach).ToEnvelope()).Any(other => !ReferenceEquals(other, line));
    }
}
