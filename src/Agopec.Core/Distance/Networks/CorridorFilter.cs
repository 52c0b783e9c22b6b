namespace Agopec.Core.Distance.Networks;

/// <summary>
/// Says which nodes a shortest path may pass, though a network's best path through them is longer than its best of all.
/// The network errs in proportion to the time spent, so on ground far faster than the path's mean it errs little; and
/// no shortest path turns back on itself.
/// </summary>
/// <param name="Tight">The time within which every node is kept.</param>
/// <param name="Error">The most by which the network overstates the whole time.</param>
/// <param name="MeanSlowness">That of the network's best path.</param>
internal readonly record struct CorridorFilter(double Tight, double Error, double MeanSlowness)
{
    /// <summary>A rival path may be this many times as long as the best.</summary>
    private const double LongestDetour = 1.6;

    /// <summary>The cosine of the sharpest turn near a shortest path, as where one joins a road.</summary>
    private const double SharpestTurn = -0.4;

    /// <param name="through">The time of the network's best path through the node.</param>
    /// <param name="arriving">The segment by which that path comes to it.</param>
    /// <param name="leaving">The segment by which it goes on.</param>
    /// <param name="slowness">The greater of the two segments' mean slownesses.</param>
    public bool Keeps(double through, Point arriving, Point leaving, double slowness)
    {
        var turnsBack = arriving.Dot(leaving) < SharpestTurn * arriving.Length * leaving.Length;
        return !turnsBack && through <= Tight + Share(slowness) * Error;
    }

    /// <summary>The most of a path's time, and so of its error, that can lie on ground of this slowness.</summary>
    public double Share(double slowness) => double.MinNumber(1, LongestDetour * slowness / MeanSlowness);
}
