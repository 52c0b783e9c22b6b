using Agopec.Core.Distance.Arrivals;

namespace Agopec.Core.Covering.Polishing;

/// <summary>A place that is reached later than those around it. The greatest peak is the covering radius.</summary>
/// <param name="Place">Where it is.</param>
/// <param name="Time">When it is reached.</param>
/// <param name="Slopes">The gradients of that time in up to three centres, as the peak moves with them.</param>
internal sealed record Peak(Point Place, double Time, (int Centre, Point Slope)[] Slopes)
{
    /// <summary>The ways to it, where they are not straight.</summary>
    public List<Arrival> Ways { get; init; } = [];
}

/// <summary>Finds the peaks of a covering for its polish. Centres are on the chart, without the fixed ones.</summary>
internal abstract class PeakFinder
{
    /// <summary>Peaks are listed down to this share below the greatest.</summary>
    public const double ListedShare = 0.15;

    /// <summary>A gain of less than this share of the radius is lost in the error of the times.</summary>
    public abstract double LeastGain { get; }

    /// <summary>The most steps for which <see cref="Follow"/> may stand in for <see cref="Find"/>.</summary>
    public abstract int MostFollowed { get; }

    /// <summary>The most steps of one polish.</summary>
    public virtual int MostSteps => int.MaxValue;

    /// <summary>In radii, how far a centre may move before all peaks must be sought again.</summary>
    public virtual double MostDrift => double.PositiveInfinity;

    /// <summary>The peaks. There are none if some land is not reached.</summary>
    /// <param name="centres">The centres.</param>
    /// <param name="radius">About their covering radius.</param>
    /// <param name="witnesses">Places near which a peak has been.</param>
    /// <param name="stop">Abandons the search.</param>
    public abstract List<Peak> Find(Point[] centres, double radius, Point[] witnesses, CancellationToken stop);

    /// <summary>The peaks after the centres have moved a little. It may miss new ones.</summary>
    public virtual List<Peak> Follow(Point[] centres, double radius, List<Peak> known, CancellationToken stop) =>
        Find(centres, radius, [], stop);
}
