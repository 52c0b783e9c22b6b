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
        var turn = 2 * Math.PI / sides;
        var reach = Radius * Math.Sqrt(turn / Math.Sin(turn));

        // Rounding to single precision hides the last-bit differences between the sines of different systems.
        return Polygons.From([
            [
                .. Enumerable
                    .Range(0, sides)
                    .Select(k => centre + new Point(Rounded(Math.Cos(k * turn)), Rounded(Math.Sin(k * turn)))),
            ],
        ]);

        double Rounded(double part) => (float)(reach * part);
    }
}
