namespace Agopec.Core.Metrics;

/// <summary>How many points a set in the plane can hold, if every two are at least a spacing apart.</summary>
internal static class PackingTheorems
{
    /// <summary>Added before rounding down, so that an exact fit is not lost to rounding.</summary>
    private const double Rounding = 1e-6;

    /// <summary>
    /// Oler's inequality (Acta Mathematica 105, 1961): n ≤ 2A / (√3 d²) + P / (2d) + 1. The set must be convex. It is
    /// false for others, such as a cross.
    /// </summary>
    public static double InConvexSet(double area, double perimeter, double spacing) =>
        Math.Floor(area / Hexagon(spacing) + perimeter / (2 * spacing) + 1 + Rounding);

    /// <summary>
    /// For any connected set. Within ρ = d / √3 of each point, its Voronoi cell has at least the regular hexagon's area
    /// (L. Fejes Tóth, Lagerungen, 1953; Rogers's simplex bound, 1958). All those parts lie within ρ of the set, where
    /// the area is at most A + Pρ + πρ² (Sz.-Nagy, 1959).
    /// </summary>
    public static double InConnectedSet(double area, double perimeter, double spacing)
    {
        var reach = spacing / Math.Sqrt(3);
        return Math.Floor((area + perimeter * reach + Math.PI * reach * reach) / Hexagon(spacing) + Rounding);
    }

    /// <summary>Discs that do not overlap have no more area than what holds them.</summary>
    public static double DiscsInArea(double area, double radius) =>
        Math.Floor(area / (Math.PI * radius * radius) * (1 + Rounding));

    private static double Hexagon(double spacing) => Math.Sqrt(3) / 2 * spacing * spacing;
}
