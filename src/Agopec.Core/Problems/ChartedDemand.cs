namespace Agopec.Core.Problems;

/// <summary>A problem's demand on the chart, where paths can get to it.</summary>
internal sealed class ChartedDemand
{
    /// <summary>A place this near the edge of the paths' ground, as a share of its size, is on that edge.</summary>
    private const double OnEdgeShare = 1e-11;

    public ChartedDemand(ChartedRegions regions, Ask.Reach ask)
    {
        (Given, Within) = (ask.Demand, ask.Within);
        if (regions.Problem.Crs == Crs.Wgs84 && Array.Exists(Given.Places, place => Math.Abs(place.Y) > 90))
            throw new InputException("some of it is not in longitude and latitude", "demand");

        var charted = Array.ConvertAll(Given.Places, regions.Chart.ToPlane);
        Places = Array.ConvertAll(charted, regions.OffEmptyCells);
        IsOnPaths = Array.ConvertAll(Places, IsOpen);
        Unreachable = Given.WeightOf(item => !IsOnPaths[item]);
        if (!IsOnPaths.Contains(true))
            throw new InputException(
                "no path leads to any of it; is it in the same coordinates as the ground?",
                "demand"
            );

        Warn(
            Given.WeightOf(item => IsOnPaths[item] && Places[item] != charted[item]),
            "lies on empty cells, and is moved to a neighbouring cell"
        );
        Warn(Unreachable, "lies where no path goes; it counts as not reached");
        Warn(
            Given.WeightOf(item => IsOnPaths[item] && regions.Region.Bounds.DistanceSquared(Places[item]) > 0),
            "lies outside the region, and counts all the same"
        );

        bool IsOpen(Point place) =>
            regions.PathsAreStraight
            || regions.Paths.Boundary.Contains(place)
            || regions.Paths.Boundary.Distance(place, regions.Paths.Bounds.Size * OnEdgeShare * 2)
                <= regions.Paths.Bounds.Size * OnEdgeShare;

        void Warn(double weight, string words)
        {
            if (weight > 0)
                regions.Warnings.Add(
                    Invariant($"demand: {Demand.InWords(weight)} ({100 * weight / Given.Total:G2}%) {words}")
                );
        }
    }

    public Demand Given { get; }

    /// <summary>The distance or the time within which a place is reached.</summary>
    public double Within { get; }

    public Point[] Places { get; }

    public double[] Weights => Given.Weights;

    public bool[] IsOnPaths { get; }

    /// <summary>The weight of the places that no path can get to.</summary>
    public double Unreachable { get; }
}
