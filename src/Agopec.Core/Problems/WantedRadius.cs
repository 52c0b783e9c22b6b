namespace Agopec.Core.Problems;

/// <summary>A radius that an answer must reach, and the one rule by which an exact fit counts as reaching it.</summary>
/// <param name="Value">The radius.</param>
/// <param name="Rounding">
/// The travel time across the last digits of the problem's coordinates. Far from the origin it can exceed
/// <see cref="Tolerance"/>, and a fit that is exact as written must still count.
/// </param>
internal readonly record struct WantedRadius(double Value, double Rounding = 0)
{
    /// <summary>An exact fit may miss the radius by this share of it.</summary>
    public const double Tolerance = 1e-9;

    /// <summary>A few times the relative rounding of a coordinate.</summary>
    private const double RoundingShare = 2e-15;

    /// <summary>The least radius of a packing that counts.</summary>
    public double LeastPacking => Math.Min(Value * (1 - Tolerance), Value - Rounding);

    /// <summary>The greatest radius of a covering that counts.</summary>
    public double GreatestCovering => Math.Max(Value * (1 + Tolerance), Value + Rounding);

    public static WantedRadius In(Problem problem, double radius)
    {
        if (problem is not { Crs: Crs.Plane, HasStraightPaths: true })
            return new(radius);
        var box = problem.Container.Bounds;
        var rounding = RoundingShare * (box.Centre.Length + box.Size) / problem.Speed.Value;
        return new(radius, rounding > Tolerance * radius ? Math.Min(rounding, radius / 2) : 0);
    }

    public bool IsMetByPacking(double radius) => radius >= LeastPacking;

    public bool IsMetByCovering(double radius) => radius <= GreatestCovering;
}
