namespace Agopec.Oracle.Tests.Scenes;

/// <summary>Holds what Agopec states against what an oracle says.</summary>
internal static class Claims
{
    /// <summary>The accuracy that the manual promises across jumps and round holes.</summary>
    public const double JumpAccuracy = 1e-4;

    /// <summary>The share by which an oracle may itself be off, for the width of a scene's ramps.</summary>
    private const double OracleError = 2e-6;

    public static Point ToPoint(this Complex place) => new(place.Real, place.Imaginary);

    public static Complex ToComplex(this Point place) => new(place.X, place.Y);

    /// <summary>Measures points in a problem, and holds their spacing to the true one.</summary>
    public static void SpacingIs(double truth, Problem problem, params Complex[] points) =>
        SpacingIs(
            truth,
            new Solver(problem with { Points = true }).Measure([.. points.Select(ToPoint)]),
            about: $"{string.Join(" to ", points)} at the speed {problem.Speed.Text}"
        );

    public static void SpacingIs(double truth, Packing packing, double promised = JumpAccuracy, string about = "")
    {
        var error = packing.Spacing!.Value / truth - 1;
        var said = Invariant(
            $"{packing.Spacing} for {truth} is off by {error:+0.0e0;-0.0e0}, stating {packing.Accuracy:0.0e0}"
        );
        Assert.True(
            Math.Abs(error) <= packing.Accuracy + OracleError && packing.Accuracy <= promised,
            $"{said} {about}"
        );
    }

    /// <summary>The least distance between two of a packing's centres.</summary>
    public static double LeastApart(Packing packing, Func<Complex, Complex, double> distance)
    {
        Complex[] places = [.. packing.Centers.Select(ToComplex)];
        return places.SelectMany((one, k) => places.Take(k).Select(other => distance(one, other))).Min();
    }
}
