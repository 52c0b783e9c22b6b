using Agopec.Core.Distance.Integration;

namespace Agopec.Core.Search.Ground;

/// <summary>Chooses the lines on whose crossings a <see cref="GroundGraph"/> has its nodes.</summary>
internal static class GraphLines
{
    /// <summary>The lines are at their closest up to this share of the region's size beyond the region.</summary>
    private const double FineSurround = 0.25;

    /// <summary>Further out, the gap between two lines grows by this share of their distance from there.</summary>
    private const double Widening = 0.05;

    /// <summary>The lines of some cells, divided or thinned out so that they lie about a step apart.</summary>
    /// <param name="cells">The cells of the ground on which paths may go.</param>
    /// <param name="region">The box around the region, near which the step holds.</param>
    /// <param name="step">The step.</param>
    public static Blocks Over(Blocks cells, Box region, double step)
    {
        var fine = region.Grown(FineSurround * region.Size);
        return new(
            Along(cells.Xs, new(fine.Left, fine.Right), step),
            Along(cells.Ys, new(fine.Bottom, fine.Top), step)
        );
    }

    private static double[] Along(double[] cellLines, ValueRange fine, double step)
    {
        List<double> lines = [cellLines[0]];
        for (var k = 1; k < cellLines.Length; k++)
        {
            var (low, high) = (cellLines[k - 1], cellLines[k]);
            var distance = Math.Max(0, Math.Max(fine.Low - high, low - fine.High));
            var wanted = step + Widening * distance;
            var parts = (int)Math.Round((high - low) / wanted);
            for (var part = 1; part < parts; part++)
                lines.Add(low + (high - low) * part / parts);

            var isFarEnough = high - lines[^1] >= wanted - (high - low) / 2;
            if (parts > 0 || isFarEnough || k == cellLines.Length - 1)
                lines.Add(high);
        }

        return [.. lines];
    }
}
