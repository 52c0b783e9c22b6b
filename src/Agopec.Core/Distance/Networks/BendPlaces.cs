using Agopec.Core.Distance.Integration;
using Agopec.Core.Regions;
using NetTopologySuite.Index.Strtree;

namespace Agopec.Core.Distance.Networks;

/// <summary>
/// The places that a shortest path may bend round: the corners of barriers, many round each round hole, and the corners
/// of slow ground. Safe to share between threads.
/// </summary>
internal sealed class BendPlaces
{
    /// <summary>The sides of the polygon that stands for a round hole. It overstates an arc by 5e-5.</summary>
    private const int RoundSides = 256;

    private readonly STRtree<Lazy<Bend[]>> index = new();

    public BendPlaces(Barriers? barriers, Integrator integrator)
    {
        foreach (var bend in (barriers?.Rings() ?? []).SelectMany(Jutting))
            Add(bend);
        foreach (var corner in integrator.Corners)
            Add(new(corner, default, default));
        foreach (var disc in barriers?.Discs ?? [])
            index.Insert(
                disc.Bounds.ToEnvelope(),
                new(() => [.. Jutting(TangentRing.Around(disc, RoundSides, barriers!))])
            );
        index.Build();
    }

    public bool IsEmpty => index.IsEmpty;

    /// <summary>The bends that lie in any of the chosen blocks.</summary>
    public List<Bend> In(Blocks blocks, HashSet<(int Column, int Row)> chosen) =>
        [
            .. chosen
                .SelectMany(block => index.Query(blocks.BoxOf(block.Column, block.Row).ToEnvelope()))
                .Distinct()
                .SelectMany(group => group.Value)
                .Where(bend => chosen.Contains(blocks.Holding(bend.Place))),
        ];

    private static IEnumerable<Bend> Jutting(WallCorner[] ring)
    {
        for (var k = 0; k < ring.Length; k++)
        {
            var place = ring[k].Place;
            if (ring[k].Juts)
                yield return new(
                    place,
                    (ring[(k + ring.Length - 1) % ring.Length].Place - place).Unit,
                    (ring[(k + 1) % ring.Length].Place - place).Unit
                );
        }
    }

    private void Add(Bend bend) => index.Insert(new(bend.Place.ToCoordinate()), new([bend]));
}

/// <summary>
/// A place where a path may bend, and the directions of its two walls; those are zero if it has none.
/// </summary>
internal readonly record struct Bend(Point Place, Point OneWall, Point OtherWall)
{
    /// <summary>The sine of the angle within which a line counts as running along a wall.</summary>
    private const double AlongWall = 1e-7;

    /// <summary>
    /// Whether a line in this direction keeps both walls on one side. Only such a line can bend here.
    /// </summary>
    public bool IsTangent(Point direction)
    {
        var one = direction.Cross(OneWall);
        var other = direction.Cross(OtherWall);
        return one * other >= 0
            || Math.Min(one * one, other * other) <= AlongWall * AlongWall * direction.LengthSquared;
    }
}
