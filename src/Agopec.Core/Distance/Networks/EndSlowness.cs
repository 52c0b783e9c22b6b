using Agopec.Core.Problems.Speeds;

namespace Agopec.Core.Distance.Networks;

/// <summary>
/// The slowness at an end of a path, and the median around it. They differ where the end lies in a thin wall or on a
/// road.
/// </summary>
internal readonly record struct EndSlowness(double Here, double Around)
{
    /// <summary>Where the surroundings are sampled, in blocks.</summary>
    private static readonly Point[] Ring =
    [
        new(2, 0.3),
        new(1.2, 1.6),
        new(-0.3, 2),
        new(-1.6, 1.2),
        new(-2, -0.3),
        new(-1.2, -1.6),
        new(0.3, -2),
        new(1.6, -1.2),
    ];

    public static EndSlowness At(BlockNetwork whole, Point end)
    {
        var domain = whole.PathSpace.Domain;
        var here = domain.SlownessAt(end);
        var around = Ring.Select(offset => domain.SlownessAt(end + whole.Blocks.Side * offset))
            .Select(each => each < SpeedField.Blocked ? each : here);
        return new(here, around.Order().ElementAt(Ring.Length / 2));
    }

    public EndSlowness Max(EndSlowness other) => new(Math.Max(Here, other.Here), Math.Max(Around, other.Around));
}
