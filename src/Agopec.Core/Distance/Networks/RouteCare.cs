namespace Agopec.Core.Distance.Networks;

/// <summary>How closely <see cref="NetworkRoutes"/> seeks the shortest paths.</summary>
/// <param name="ToleranceFactor">How many times the integrator's tolerance ends the shortening.</param>
/// <param name="SearchesCorridors">Whether it looks for rivals of the network's own shortest path.</param>
/// <param name="IsExhaustive">Whether every rival is shortened, and every doubt is counted.</param>
internal sealed record RouteCare(double ToleranceFactor, bool SearchesCorridors, bool IsExhaustive)
{
    /// <summary>The verifier's.</summary>
    public static RouteCare Full { get; } = new(1, SearchesCorridors: true, IsExhaustive: true);

    /// <summary>For the end of a polish, which needs the verifier's routes but not its proof.</summary>
    public static RouteCare Close { get; } = new(2, SearchesCorridors: true, IsExhaustive: false);

    /// <summary>For a polish that has far to go, and refits the routes at every step.</summary>
    public static RouteCare Rough { get; } = new(10, SearchesCorridors: false, IsExhaustive: false);
}
