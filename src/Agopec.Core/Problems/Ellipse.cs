namespace Agopec.Core.Problems;

/// <summary>The ellipse about a point in which no other may lie.</summary>
/// <param name="Along">Its half axis along the bearing.</param>
/// <param name="Across">Its other half axis.</param>
internal sealed record Ellipse(double Along, double Across)
{
    /// <summary>The unit vector of a bearing, which is in degrees clockwise from the y axis.</summary>
    public static Point Heading(double bearing) => Point.AtTurn((90 - bearing) / 360);

    /// <summary>
    /// A vector on the chart that is turned and stretched, so that the ellipse is a circle of radius
    /// <see cref="Along"/>.
    /// </summary>
    public Point Stretched(Point way, Point heading) => new(heading.Dot(way), heading.Cross(way) * Along / Across);

    /// <summary>Undoes <see cref="Stretched"/>.</summary>
    public Point Unstretched(Point way, Point heading) => new Point(way.X, way.Y * Across / Along).Turned(heading);
}
