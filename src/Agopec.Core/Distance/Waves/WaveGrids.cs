using Agopec.Core.Problems;

namespace Agopec.Core.Distance.Waves;

/// <summary>
/// A problem's grids, in steps a quarter of an octave apart, so that searches of like sizes share one.
/// </summary>
internal sealed class WaveGrids(Domain domain)
{
    /// <summary>The most nodes a grid may have.</summary>
    private const int Capacity = 1_500_000;

    /// <summary>How many grid sizes there are for each doubling. Counts that are alike then share a grid.</summary>
    private const double RungsPerOctave = 4;

    private readonly Memo<int, WaveGrid> byRung = new(rung => new(domain, Math.Pow(2, rung / RungsPerOctave)));

    /// <summary>The grid for this many circles, as fine as asked for as far as the capacity allows.</summary>
    public WaveGrid For(int count, GridResolution resolution)
    {
        var nodes = Math.Max(resolution.LeastNodes, resolution.NodesPerCircle * count);
        var byNodes = Math.Sqrt(domain.TimeArea / nodes) * domain.TypicalSpeed;
        var wanted = Math.Min(byNodes, resolution.FeaturesPerStep * domain.FeatureSize);

        // A long, thin region spends its nodes on the frame.
        var bounds = domain.Region.Bounds;
        var finest = Math.Max(
            Math.Sqrt(bounds.Width * bounds.Height / Math.Min(Capacity, Math.Max(resolution.MostNodes, nodes))),
            8 * (bounds.Width + bounds.Height) / Capacity
        );
        var rung = Math.Max(
            Math.Floor(RungsPerOctave * Math.Log2(wanted)),
            Math.Ceiling(RungsPerOctave * Math.Log2(finest))
        );
        return byRung[(int)rung];
    }
}

/// <summary>
/// How fine a grid is wanted. A march costs in proportion to the nodes, and its error goes as their inverse.
/// </summary>
/// <param name="LeastNodes">The nodes in the region, however few the circles.</param>
/// <param name="NodesPerCircle">The nodes in the region for each circle.</param>
/// <param name="FeaturesPerStep">The longest step, in units of the field's feature size.</param>
/// <param name="MostNodes">The most nodes that slow ground and fine features may ask for.</param>
internal readonly record struct GridResolution(
    double LeastNodes,
    double NodesPerCircle,
    double FeaturesPerStep = double.MaxValue,
    double MostNodes = double.MaxValue
);
