using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Integration;

/// <summary>Samples a formula across a thin tile of a <see cref="Tiling"/>, and on either side of it.</summary>
/// <param name="field">The formula.</param>
/// <param name="boundary">The walls of the region in which paths may go.</param>
/// <param name="thickestBand">No band is thicker than this.</param>
/// <param name="rounding">The distance within which a place is on a wall.</param>
internal sealed class BandSampler(SpeedField field, Boundary boundary, double thickestBand, double rounding)
{
    /// <summary>The places at which the speed is sampled across a band.</summary>
    private const int BandSamples = 13;

    /// <summary>
    /// The samples on each side by which the time near a band is estimated. They reach about a hundredth of the region.
    /// </summary>
    private const int CrossingSamples = 18;

    private readonly Point[] places = new Point[BandSamples];
    private readonly List<int> nearWalls = [];
    private readonly Probe probe = new();

    /// <summary>The speeds across a tile, and across as much again on either side.</summary>
    public SampledSpeeds Across(Tile tile, Point across)
    {
        SpreadPlaces(tile, across);
        return ReadPlaces();
    }

    /// <summary>
    /// The same, but no place lies on or behind a round wall. A path could otherwise follow the wall by tangents, each
    /// with the speed behind it. Along a straight wall, the path is moved to the open side when it is timed.
    /// </summary>
    public SampledSpeeds AcrossOpenGround(Tile tile, Point across, out bool meetsRoundWall)
    {
        SpreadPlaces(tile, across);
        meetsRoundWall = KeepOffRoundWalls(tile.Width(across));
        return ReadPlaces();
    }

    /// <summary>
    /// About the least time that a path spends near a band if it crosses it. The samples lie ever further apart on
    /// either side.
    /// </summary>
    public double TimeAcross(Point place, Point across)
    {
        Span<Point> around = stackalloc Point[2 * CrossingSamples];
        for (var k = 0; k < CrossingSamples; k++)
        {
            around[k] = place + Math.ScaleB(thickestBand, k) * across;
            around[CrossingSamples + k] = place - Math.ScaleB(thickestBand, k) * across;
        }
        probe.Read(field, around, slopes: false);

        var time = 0.0;
        for (var k = 1; k < around.Length; k++)
        {
            var slowness = Math.Min(probe.SlownessAt(k - 1), probe.SlownessAt(k));
            if (k != CrossingSamples && slowness < SpeedField.Blocked)
                time += slowness * (around[k] - around[k - 1]).Length;
        }
        return time;
    }

    private void SpreadPlaces(Tile tile, Point across)
    {
        var step = 3 * tile.Width(across) / (BandSamples - 1) * across;
        var first = tile.Middle - (BandSamples - 1) / 2 * step;
        for (var k = 0; k < BandSamples; k++)
            places[k] = first + k * step;
    }

    /// <summary>Moves the places on or behind a round wall to its open side, and says whether there were any.</summary>
    private bool KeepOffRoundWalls(double thickness)
    {
        boundary.Near(places[BandSamples / 2], 2 * thickness, nearWalls);
        var hasMoved = false;
        foreach (var wall in nearWalls.Where(wall => boundary.Walls[wall].IsRound))
        {
            foreach (ref var place in places.AsSpan())
            {
                var (depth, inward) = boundary.Depth(wall, place);
                if (depth > rounding)
                    continue;
                place += (thickness + rounding - depth) * inward;
                hasMoved = true;
            }
        }
        return hasMoved;
    }

    private SampledSpeeds ReadPlaces()
    {
        probe.Read(field, places, slopes: false);

        var slowest = double.NaN;
        var fastest = double.NaN;
        for (var k = 0; k < BandSamples; k++)
        {
            var speed = probe.SlownessAt(k) < SpeedField.Blocked ? 1 / probe.SlownessAt(k) : field.SpeedAt(places[k]);
            slowest = double.IsFinite(speed) ? double.MinNumber(slowest, speed) : slowest;
            fastest = double.IsFinite(speed) ? double.MaxNumber(fastest, speed) : fastest;
        }
        var slowerSide = 1 / Math.Max(probe.SlownessAt(0), probe.SlownessAt(BandSamples - 1));
        return double.IsNaN(slowest) ? default : new(slowest, fastest, slowerSide);
    }
}

/// <summary>What was seen across a tile; all zero if the formula is undefined there.</summary>
/// <param name="Slowest">The least speed.</param>
/// <param name="Fastest">The greatest speed.</param>
/// <param name="SlowerSide">The lesser of the speeds at the first place and the last.</param>
internal readonly record struct SampledSpeeds(double Slowest, double Fastest, double SlowerSide);
