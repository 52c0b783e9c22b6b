namespace Agopec.Core.Distance.Arrivals;

/// <summary>A way from a centre to a place.</summary>
/// <param name="Centre">The centre's number. Fixed centres follow the others.</param>
/// <param name="Path">Its points, from the centre to the place.</param>
/// <param name="Time">A time within which the place is certainly reached this way.</param>
/// <param name="Error">The most by which the shortest path that goes this way may be quicker.</param>
/// <param name="Slope">The gradient of the time in the place.</param>
/// <param name="CentreSlope">Its gradient in the centre.</param>
/// <param name="IsSmooth">Whether the path is a geodesic of a smooth speed that touches no wall.</param>
internal sealed record Arrival(
    int Centre,
    Point[] Path,
    double Time,
    double Error,
    Point Slope,
    Point CentreSlope,
    bool IsSmooth
)
{
    public Point Place => Path[^1];

    /// <summary>The gain, as a share of the time, at which its shortening ended.</summary>
    public double Tolerance { get; init; }

    /// <summary>The time near the place, to first order.</summary>
    public Incline Tangent => new(Place, Time, Slope);
}
