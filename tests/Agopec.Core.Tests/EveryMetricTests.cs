using Agopec.Core.Metrics;

namespace Agopec.Core.Tests;

/// <summary>What must hold whichever way distance is measured.</summary>
public class EveryMetricTests
{
    [Theory]
    [MemberData(nameof(EveryMetric.Names), MemberType = typeof(EveryMetric))]
    public void Each_sample_has_the_metric_that_it_stands_for(string metric) =>
        Assert.Equal(metric, Metric.For(EveryMetric.Of(metric)).GetType().Name);

    [Theory]
    [MemberData(nameof(EveryMetric.Names), MemberType = typeof(EveryMetric))]
    public void A_gap_binds_only_pairs_and_a_margin_only_the_boundary(string metric)
    {
        var plain = EveryMetric.Of(metric);
        Point[] closePair = [new(0.45, 0.45), new(0.55, 0.55)];
        Point[] nearAWall = [new(0.5, 0.08), new(0.5, 0.6)];
        var pair = new Solver(plain).Measure(closePair).Radius;
        var wall = new Solver(plain).Measure(nearAWall).Radius;
        var gap = 0.3 * pair;
        var margin = 0.2 * wall;

        var spaced = new Solver(plain with { Gap = gap, Margin = margin });
        Assert.Equal(1, spaced.Measure(closePair).Radius / (pair - gap / 2), 1e-6);
        Assert.Equal(1, spaced.Measure(nearAWall).Radius / (wall - margin), 1e-6);
    }

    [Theory]
    [MemberData(nameof(EveryMetric.Names), MemberType = typeof(EveryMetric))]
    public void The_search_makes_room_for_a_gap_and_a_margin(string metric)
    {
        var plain = EveryMetric.Of(metric) with { Count = 4 };
        var touching = new Solver(plain).Run(0);
        var spaced = new Solver(plain with { Gap = 0.4 * touching.Radius, Margin = 0.02 * touching.Radius });

        // Centres that ignored the gap would lose a fifth of their radius. Moving apart wins much of that back.
        var found = spaced.Run(0);
        Assert.InRange(spaced.Measure(touching.Centers).Radius / touching.Radius, 0.79, 0.81);
        Assert.InRange(found.Radius / touching.Radius, 0.85, 0.91);
    }
}
