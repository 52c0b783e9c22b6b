using Agopec.Core.Problems.Speeds;

namespace Agopec.Core.Distance.Integration;

/// <summary>A stretch of road or a gap: its middle line, and its width.</summary>
internal readonly record struct Road((Point From, Point To) Middle, double Width);

/// <summary>Tells whether a tile is part of a thin road or a gap: whether it has slower ground on both sides.</summary>
/// <param name="field">The formula.</param>
/// <param name="thickestBand">Tiles may follow a curved edge only this closely.</param>
internal sealed class RoadFinder(SpeedField field, double thickestBand)
{
    /// <summary>The sides are looked for this many of the tile's widths away, the nearest first.</summary>
    private static readonly double[] Reaches = [1, 2, 4];

    /// <summary>A tile counts as at least this many times as wide as the thickest band.</summary>
    private const int LeastBands = 4;

    /// <summary>Slownesses within this share of each other are the same.</summary>
    private const double Sameness = 1e-4;

    private readonly Probe probe = new();

    /// <param name="tile">The tile.</param>
    /// <param name="across">The direction in which it is thinnest.</param>
    /// <param name="slowness">Its own, at its middle.</param>
    public Road? Of(Tile tile, Point across, double slowness)
    {
        var sides = Sides(tile, across, slowness);
        if (sides is (> 0, > 0))
            return new(tile.Chord(across.Left), tile.Width(across));

        // A gate in a thin wall is open across its tile, and has the wall at both ends.
        var isGate = sides == (0, 0) && Sides(tile, across.Left, slowness) is (> 0, > 0);
        return isGate ? new(tile.Chord(across), tile.Width(across.Left)) : null;
    }

    /// <summary>For both sides: 1 if the first other ground there is slower, −1 if it is faster, and else 0.</summary>
    private (int Left, int Right) Sides(Tile tile, Point direction, double slowness)
    {
        var step = Math.Max(tile.Width(direction), LeastBands * thickestBand) * direction;
        Span<Point> places = stackalloc Point[2 * Reaches.Length];
        for (var k = 0; k < Reaches.Length; k++)
        {
            places[k] = tile.Middle + Reaches[k] * step;
            places[Reaches.Length + k] = tile.Middle - Reaches[k] * step;
        }
        probe.Read(field, places, slopes: false);
        return (Side(0, slowness), Side(Reaches.Length, slowness));
    }

    private int Side(int firstSample, double slowness)
    {
        for (var k = firstSample; k < firstSample + Reaches.Length; k++)
        {
            var excess = probe.SlownessAt(k) / slowness - 1;
            if (Math.Abs(excess) > Sameness)
                return Math.Sign(excess);
        }
        return 0;
    }
}
