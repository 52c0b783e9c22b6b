namespace Agopec.Core.Distance.Networks;

/// <summary>How closely <see cref="NetworkRoutes"/> seeks the shortest paths.</summary>
/// <param name="ToleranceFactor">How many times the integrator's tolerance ends the shortening.</param>
/// <param name="IsExhaustive">Whether every rival is shortened, and every doubt is counted.</param>
internal sealed record RouteCare(double ToleranceFactor, bool IsExhaustive)
{
    /// <summary>The verifier's.</summary>
    public static RouteCare Full { get; } = new(1, IsExhaustive: true);

    /// <summary>For a polish, which needs the verifier's routes but not its proof.</summary>
    public static RouteCare Close { get; } = new(2, IsExhaustive: false);
}
