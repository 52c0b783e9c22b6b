using Agopec.Core.Regions;
using NetTopologySuite.Geometries;

namespace Agopec.Formats.Outlines;

/// <summary>Polygons as a file gave them, before repair: for each its shell and then its holes.</summary>
/// <param name="Polygons">The rings.</param>
/// <param name="Crs">What the file says that its coordinates are, if it says.</param>
internal sealed record Outline(List<Point[][]> Polygons, Crs? Crs = null)
{
    /// <summary>Whether every vertex could be a longitude and a latitude.</summary>
    public bool FitsTheGlobe =>
        Polygons
            .SelectMany(rings => rings)
            .SelectMany(ring => ring)
            .All(p => p.X is >= -180.001 and <= 360 && Math.Abs(p.Y) <= 90);

    /// <summary>The polygons of a geometry, and its closed lines as polygons.</summary>
    public static IEnumerable<Point[][]> RingsOf(Geometry geometry) =>
        geometry switch
        {
            Polygon { IsEmpty: false } polygon => [polygon.Rings()],
            LineString { IsClosed: true } line =>
            [
                [Array.ConvertAll(line.Coordinates, Core.Regions.Polygons.ToPoint)],
            ],
            GeometryCollection collection => collection.Geometries.SelectMany(RingsOf),
            _ => [],
        };

    public Shape ToShape(Crs crs, Action<string> warn)
    {
        if (Polygons.Count == 0)
            throw new InputException("found no polygon, so there is no area to pack");
        return PolygonRepair.Build(
            crs == Agopec.Crs.Wgs84 ? Polygons.ConvertAll(rings => Unwrapped(rings, warn)) : Polygons,
            warn
        );
    }

    /// <summary>
    /// An edge from near 180° to near −180° is taken to cross the antimeridian, and not to run round the globe.
    /// </summary>
    private static Point[][] Unwrapped(Point[][] rings, Action<string> warn)
    {
        var jumps = rings
            .SelectMany(ring => ring.Zip(ring.Skip(1)))
            .Where(edge =>
                Math.Abs(edge.First.X - edge.Second.X) is > 270 and < 359.999
                && Math.Max(Math.Abs(edge.First.X), Math.Abs(edge.Second.X)) <= 180
            )
            .Take(1)
            .ToList();
        if (jumps.Count == 0)
            return rings;
        warn($"the edge from {jumps[0].First} to {jumps[0].Second} is taken to cross the antimeridian");
        return Array.ConvertAll(rings, ring => Array.ConvertAll(ring, p => p.X < 0 ? p with { X = p.X + 360 } : p));
    }
}
