using System.Globalization;
using System.Text;
using Agopec.Core.Regions;
using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;

namespace Agopec.Formats.Pictures;

/// <summary>Maps the chart to a picture whose longer side is 1000 units.</summary>
internal sealed class Canvas(Box bounds)
{
    public Box Bounds => bounds;

    public double Scale { get; } = 1000 / bounds.Size;

    public double[] Circle(Point centre, double radius) =>
        [Math.Round(X(centre), 3), Math.Round(Y(centre), 3), Math.Round(radius, 3)];

    public string Outline(Geometry shape) => Path(shape.Parts().SelectMany(part => part.Rings()));

    /// <summary>
    /// Path data for closed rings, without points that lie within <paramref name="tolerance"/> units of a straight
    /// line.
    /// </summary>
    public string Path(IEnumerable<Point[]> rings, double tolerance = 0.01)
    {
        var data = new StringBuilder();
        foreach (var ring in rings)
        {
            var kept = DouglasPeuckerLineSimplifier.Simplify(
                Array.ConvertAll([.. ring, ring[0]], Polygons.ToCoordinate),
                tolerance / Scale
            );
            for (var k = 0; k < kept.Length - 1; k++)
                Append(data, k == 0 ? 'M' : ' ', kept[k].ToPoint());
            data.Append(kept.Length > 1 ? "Z" : "");
        }

        return data.ToString();
    }

    public string Lines(IEnumerable<(Point From, Point To)> lines) =>
        lines
            .Aggregate(new StringBuilder(), (data, line) => Append(Append(data, 'M', line.From), ' ', line.To))
            .ToString();

    private double X(Point p) => (p.X - bounds.Left) * Scale;

    private double Y(Point p) => (bounds.Top - p.Y) * Scale;

    private StringBuilder Append(StringBuilder data, char lead, Point p) =>
        data.Append(CultureInfo.InvariantCulture, $"{lead}{X(p):0.##} {Y(p):0.##}");
}
