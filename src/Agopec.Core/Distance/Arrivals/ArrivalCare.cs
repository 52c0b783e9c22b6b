using Agopec.Core.Distance.Geodesics;

namespace Agopec.Core.Distance.Arrivals;

/// <summary>How closely <see cref="NetworkArrivals"/> seeks the shortest paths.</summary>
/// <param name="LeastTolerance">Shortening ends at a gain of this share of a path's time, or at the integrator's
/// tolerance if that is more.</param>
/// <param name="RefitShare">A path whose ends move by under this share of its length gives way only near them.</param>
/// <param name="Geodesics">How finely geodesics of a smooth speed are divided.</param>
internal sealed record ArrivalCare(double LeastTolerance, double RefitShare, RouteTuning Geodesics)
{
    /// <summary>The verifier's.</summary>
    public static ArrivalCare Full { get; } =
        new(0, RefitShare: 2e-3, new() { LeastFinalPieces = 256, ToleratedError = 1e-9 });

    /// <summary>The polish's, which needs speed more than the last digits.</summary>
    public static ArrivalCare Quick { get; } =
        new(
            4e-4,
            RefitShare: 0.03,
            new()
            {
                Refinement = 4,
                LeastFinalPieces = 32,
                MostFirstPieces = 64,
                Tolerance = 1e-11,
                Steps = 30,
            }
        );
}
