using Agopec.Formats.Systems;

namespace Agopec.Formats.Results;

/// <summary>A problem's coordinates in words.</summary>
internal static class Coordinates
{
    /// <summary>Their system and their unit; null if neither is known.</summary>
    public static string? Describe(Problem problem) =>
        CoordinateSystem.Of(problem) switch
        {
            null => null,
            { IsGeographic: true } system => $"longitude and latitude, {system}; lengths are metres on the ground",
            var system => $"{system}{(system.Unit is { } unit ? $", in {unit.Symbol}" : "")}",
        };
}
