using Agopec.Core.Problems;

namespace Agopec.Formats.Pictures;

/// <summary>
/// The outlines of points with two spacings: ellipses of half those, which touch where two points are as near as they
/// may be.
/// </summary>
internal static class Footprints
{
    /// <summary>The sides of the polygon that stands for an ellipse.</summary>
    private const int Sides = 64;

    /// <summary>Each centre's outline on the chart; null if the result's points have one spacing.</summary>
    public static Point[][]? Of(Result result, Chart chart)
    {
        if (result.Problem.Ask.Ellipse is not { } ellipse)
            return null;
        var plane = new GroundPlane(result.Problem);
        var heading = Ellipse.Heading(result.Packing.Bearing ?? 0);
        var rim = Enumerable
            .Range(0, Sides)
            .Select(side =>
                ellipse.Unstretched(plane.Unit * ellipse.Along / 2 * Point.AtTurn((double)side / Sides), heading)
            )
            .ToArray();
        return Array.ConvertAll(plane.ToPlane(result.Packing.Centers), centre =>
            Array.ConvertAll(rim, way => chart.ToPlane(plane.ToWorld(centre + way)))
        );
    }
}
