namespace Agopec.Tests.Shared;

/// <summary>A problem in the unit square for each kind of metric, by the name of the metric's class.</summary>
internal static class EveryMetric
{
    private static readonly Dictionary<string, Problem> Problems = new()
    {
        ["PlaneMetric"] = KnownField.Square,
        ["GlobeMetric"] = KnownField.Square with { Crs = Crs.Wgs84 },
        ["ArcMetric"] = KnownField.Square with { Speed = Speed.Formula("1 + y") },
        ["SmoothMetric"] = KnownField.Square with { Speed = Speed.Formula("exp(0.5 * y)") },
        ["KinkedMetric"] = KnownField.Square with { Speed = Speed.Formula("1 + abs(y - 0.4)") },
        ["RoughMetric"] = KnownField.Square with { Speed = Speed.Formula("1 + clamp(1e9 * (y - 0.4), 0, 1)") },
    };

    public static TheoryData<string> Names => [.. Problems.Keys];

    public static Problem Of(string name) => Problems[name];
}
