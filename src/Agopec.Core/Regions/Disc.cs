using NetTopologySuite.Geometries;

namespace Agopec.Core.Regions;

/// <summary>A true circle with its inside.</summary>
internal readonly record struct Disc(Point Centre, double Radius)
{
    public Box Bounds => Box.Around(Centre, Centre).Grown(Radius);

    /// <summary>The regular polygon of the same area. It serves areas, samples and pictures, never distances.</summary>
    public Polygon ToPolygon(int sides)
    {
        var centre = Centre;
        var reach = Radius * Math.Sqrt(Math.Tau / sides / Point.AtTurn(1.0 / sides).Y);
        var corners = Enumerable.Range(0, sides).Select(k => centre + reach * Point.AtTurn((double)k / sides));
        return Polygons.From([
            [.. corners],
        ]);
    }
}
